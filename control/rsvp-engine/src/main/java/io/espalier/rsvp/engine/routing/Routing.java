package io.espalier.rsvp.engine.routing;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The selection of the next hop. */
public final class Routing {
    private final Node node;
    private final Neighbors neighbors;

    public Routing(Node node, Neighbors neighbors) {
        this.node = node;
        this.neighbors = neighbors;
    }

    /** The hops that lie beyond this router. */
    public List<ExplicitHop> ahead(List<ExplicitHop> route) {
        int passed = 0;
        while (passed < route.size() && node.isPartOf(route.get(passed))) {
            passed++;
        }
        return route.subList(passed, route.size());
    }

    /** RFC 3209 §4.3.4.1: whether a route that came in a message was meant for this router. */
    public boolean startsHere(List<ExplicitHop> route) {
        return route.isEmpty() || route.get(0).loose() || node.isPartOf(route.get(0));
    }

    /** The step for a sub-LSP, given the link that it came over, if any. */
    public Step next(IpAddress destination, List<ExplicitHop> route, @Nullable Link arrivedOn) {
        if (node.isLocal(destination)) {
            return new Step.Deliver();
        }
        List<ExplicitHop> ahead = ahead(route);
        int passed = route.size() - ahead.size();
        if (ahead.isEmpty()) {
            // Some routers ignore a Path without an explicit route that ends at the leaf.
            ahead = List.of(ExplicitHop.loose(destination));
        }
        if (passed > 0 && route.get(passed - 1) instanceof ExplicitHop.Unnumbered own) {
            // An unnumbered hop may name either end of its link.
            Link link = unnumbered(ends -> ends.localId() == own.link().interfaceId());
            if (link != null && !link.equals(arrivedOn)) {
                return overUnnumbered(link, destination, ahead);
            }
        }
        ExplicitHop hop = ahead.get(0);
        if (hop instanceof ExplicitHop.Unnumbered far) {
            Link link = unnumbered(ends -> far.link().equals(farEnd(ends)));
            if (link != null) {
                return overUnnumbered(link, destination, ahead.subList(1, ahead.size()));
            }
            return hop.loose() ? toward(far.link().routerId(), destination, ahead) : refusal(hop, destination);
        }
        return hop instanceof ExplicitHop.Prefix named
                ? toward(named.address(), destination, ahead)
                : new Step.Refuse(RsvpError.BAD_EXPLICIT_ROUTE);
    }

    /** The neighbour through which an address is reached now. */
    public @Nullable LinkAdjacency adjacencyToward(IpAddress target) {
        for (Link link : node.links()) {
            if (link.isUp() && link.reaches(target)) {
                return adjacency(link, target);
            }
        }
        Route route = node.host().routeTo(target).orElse(null);
        Link link = route == null ? null : node.link(route.interfaceName());
        if (route == null || link == null || !link.isUp() || route.nextHop().family() != target.family()) {
            return null;
        }
        RsvpInterface.Unnumbered ends = link.config().unnumbered();
        return adjacency(link, ends != null && target.isIpv4() ? ends.neighbor() : route.nextHop());
    }

    private Step toward(IpAddress target, IpAddress destination, List<ExplicitHop> ahead) {
        ExplicitHop hop = ahead.get(0);
        LinkAdjacency adjacency = target.family() == destination.family() ? adjacencyToward(target) : null;
        if (adjacency == null) {
            return refusal(hop, destination);
        }
        if (!hop.loose()
                && !adjacency.link().reaches(target)
                && node.links().stream().anyMatch(link -> link.config().unnumbered() == null && link.reaches(target))) {
            return refusal(hop, destination); // Its link is down, and the routing table goes round.
        }
        if (!hop.loose()) {
            // A strict hop named by its router ID is taken on trust: if another router gets the Path, it objects.
            return forward(adjacency, ahead, null);
        }
        IpAddress nextHop = adjacency.neighbor().address();
        List<ExplicitHop> rest = nextHop.equals(target) ? ahead.subList(1, ahead.size()) : ahead;
        boolean namesItsRouter = adjacency.link().reaches(nextHop);
        // A link-local next hop is no name for a router, and a route may begin with a loose hop.
        return forward(adjacency, namesItsRouter ? prepend(ExplicitHop.strict(nextHop), rest) : ahead, target);
    }

    private Step overUnnumbered(Link link, IpAddress destination, List<ExplicitHop> rest) {
        RsvpInterface.Unnumbered ends = requireNonNull(link.config().unnumbered());
        LinkAdjacency adjacency = link.isUp() && destination.isIpv4() ? adjacency(link, ends.neighbor()) : null;
        return adjacency == null
                ? new Step.Refuse(RsvpError.BAD_STRICT_NODE)
                : forward(adjacency, prepend(new ExplicitHop.Unnumbered(farEnd(ends), false), rest), null);
    }

    private Step forward(Adjacency adjacency, List<ExplicitHop> route, @Nullable IpAddress lookedUp) {
        return node.shared(new Step.Forward(adjacency, List.copyOf(route), lookedUp));
    }

    private @Nullable LinkAdjacency adjacency(Link link, IpAddress address) {
        if (node.routerAddress(address.family()).isUnspecified()) {
            return null;
        }
        Neighbor neighbor = neighbors.at(link, address);
        return neighbor.isAlive() ? new LinkAdjacency(link, neighbor) : null;
    }

    private @Nullable Link unnumbered(Predicate<RsvpInterface.Unnumbered> wanted) {
        for (Link link : node.links()) {
            RsvpInterface.Unnumbered ends = link.config().unnumbered();
            if (ends != null && ends.neighbor().isIpv4() && wanted.test(ends)) {
                return link;
            }
        }
        return null;
    }

    private static UnnumberedInterface farEnd(RsvpInterface.Unnumbered ends) {
        return new UnnumberedInterface(ends.neighbor(), ends.remoteId());
    }

    private static Step refusal(ExplicitHop hop, IpAddress destination) {
        if (!hop.loose()) {
            return new Step.Refuse(RsvpError.BAD_STRICT_NODE);
        }
        return new Step.Refuse(
                hop.equals(ExplicitHop.loose(destination)) ? RsvpError.NO_ROUTE : RsvpError.BAD_LOOSE_NODE);
    }

    private static List<ExplicitHop> prepend(ExplicitHop first, List<ExplicitHop> rest) {
        List<ExplicitHop> route = new ArrayList<>(rest.size() + 1);
        route.add(first);
        route.addAll(rest);
        return route;
    }
}
