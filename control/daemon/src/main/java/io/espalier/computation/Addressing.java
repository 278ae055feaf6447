package io.espalier.computation;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.database.TeNode;
import io.espalier.te.tree.Affinities;
import io.espalier.te.tree.TreeRequest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Translates between the database's routers and links, and the addresses that RSVP knows them by. */
record Addressing(TeDatabase database, String root, IpFamily family) {
    Optional<String> router(IpAddress address) {
        return database.ownerOf(address).map(TeNode::name);
    }

    Set<String> routers(Collection<IpAddress> addresses) {
        return addresses.stream()
                .flatMap(address -> router(address).stream())
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** The cables and LANs that these addresses are on, and the links that no explicit route could name. */
    Set<LinkId> linksToAvoid(Set<IpAddress> addresses) {
        Set<String> names = database.links().stream()
                .filter(link -> Stream.concat(link.localAddresses().stream(), link.remoteAddresses().stream())
                        .anyMatch(addresses::contains))
                .map(link -> link.id().name())
                .collect(Collectors.toSet());
        return database.links().stream()
                .filter(link ->
                        names.contains(link.id().name()) || hopOver(link).isEmpty())
                .map(TeLink::id)
                .collect(Collectors.toCollection(HashSet::new));
    }

    List<IpAddress> hops(List<TeLink> path) {
        return path.stream().map(link -> hopOver(link).orElseThrow()).toList();
    }

    /** The links that strict hops lead over, for as far as the database has them. */
    List<LinkId> links(List<IpAddress> hops) {
        List<LinkId> links = new ArrayList<>();
        String at = root;
        for (IpAddress hop : hops) {
            TeNode next = database.ownerOf(hop).orElse(null);
            if (next != null && next.name().equals(at)) {
                continue;
            }
            Optional<TeLink> over = database.linksFrom(at).stream()
                    .filter(link -> link.remoteAddresses().contains(hop)
                            || (next != null
                                    && next.addresses().contains(hop)
                                    && link.to().equals(next.name())))
                    .min(Comparator.comparingLong(TeLink::metric));
            if (over.isEmpty()) {
                break;
            }
            links.add(over.get().id());
            at = over.get().to();
        }
        return links;
    }

    /** Routes by the router at which each ends, as {@link TreeRequest#keeping} takes them. */
    Map<String, List<LinkId>> byLastRouter(Collection<List<IpAddress>> routes) {
        Map<String, List<LinkId>> paths = new LinkedHashMap<>();
        routes.stream()
                .map(this::links)
                .filter(links -> !links.isEmpty())
                .forEach(links -> paths.putIfAbsent(links.get(links.size() - 1).to(), links));
        return paths;
    }

    /** A request with the constraints that are signalled. */
    TreeRequest request(Collection<String> leaves, Constraints constraints, Map<List<IpAddress>, Long> booked) {
        Map<LinkId, Long> held = new HashMap<>();
        booked.forEach((route, bandwidth) -> links(route).forEach(link -> held.merge(link, bandwidth, Math::max)));
        return new TreeRequest(root, leaves)
                .bandwidth(constraints.bandwidth(), constraints.setupPriority())
                .affinities(
                        new Affinities(constraints.excludeAny(), constraints.includeAny(), constraints.includeAll()))
                .holding(held);
    }

    /** The far end of the link, or failing that the router there. */
    private Optional<IpAddress> hopOver(TeLink link) {
        return Stream.concat(
                        link.remoteAddresses().stream(),
                        database.nodes().get(database.indexOf(link.to())).addresses().stream())
                .filter(address -> address.family() == family)
                .findFirst();
    }
}
