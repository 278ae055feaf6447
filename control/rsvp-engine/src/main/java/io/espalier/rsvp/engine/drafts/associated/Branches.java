package io.espalier.rsvp.engine.drafts.associated;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.drafts.wholetree.Outline;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.RouteCompression;
import io.espalier.rsvp.engine.message.S2l;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A tree's routes as one ERO and the SEROs that branch off it (§4.3 and §5.2). */
final class Branches {
    private Branches() {}

    /** The SEROs for all routes but the trunk's, in depth-first order. */
    static List<RsvpObject> write(List<ExplicitHop> trunk, Collection<List<ExplicitHop>> routes) {
        RouteCompression<ExplicitHop> compression = RouteCompression.explicit();
        compression.learn(trunk);
        List<RsvpObject> seros = new ArrayList<>();
        for (List<ExplicitHop> route :
                farthestFirst(Stream.concat(Stream.of(trunk), routes.stream()).toList())) {
            if (!route.equals(trunk)) {
                List<ExplicitHop> tail = compression.fromBranch(route);
                List<ExplicitHop> hops = new ArrayList<>(tail != null ? tail : route);
                if (tail != null) {
                    hops.set(0, strict(hops.get(0))); // §5.2.2
                }
                if (hops.size() == 1) {
                    hops.add(hops.get(0)); // §4.1: a leaf on the way to others is a branch to itself.
                }
                seros.add(new SecondaryExplicitRoute(false, hops));
                compression.learn(route);
            }
        }
        return seros;
    }

    /** The leaves of a Path, the trunk's first. */
    static List<S2l> read(PathMessage plain, List<RsvpObject> objects, Predicate<ExplicitHop> isHere) {
        S2l trunk = plain.leaves().get(0);
        List<ExplicitHop> ero = trunk.route();
        if (ero == null) {
            throw new InvalidMessageException("an empty explicit route");
        }
        List<List<ExplicitHop>> tails = tails(objects);
        RouteCompression<ExplicitHop> compression = RouteCompression.explicit();
        compression.learn(ero);
        Map<Integer, List<ExplicitHop>> whole = compression.expand(tails, isHere);
        Map<IpAddress, S2l> leaves = new LinkedHashMap<>(Map.of(trunk.destination(), trunk));
        for (int index = 0; index < tails.size(); index++) {
            IpAddress leaf = plain.lsp().requireFamily(leafOf(tails.get(index)));
            List<ExplicitHop> route = whole.get(index);
            leaves.putIfAbsent(leaf, new S2l(leaf, route != null ? route : adopted(tails.get(index), isHere)));
        }
        return List.copyOf(leaves.values());
    }

    /** The hops of each SERO, without the repeat in a branch to itself. */
    static List<List<ExplicitHop>> tails(List<RsvpObject> objects) {
        List<List<ExplicitHop>> tails = new ArrayList<>();
        for (RsvpObject object : objects) {
            if (object instanceof SecondaryExplicitRoute sero && !sero.p2mp()) {
                List<ExplicitHop> hops = sero.hops();
                tails.add(hops.size() == 2 && hops.get(0).equals(hops.get(1)) ? hops.subList(0, 1) : hops);
            }
        }
        return tails;
    }

    static IpAddress leafOf(List<ExplicitHop> tail) {
        if (tail.isEmpty()
                || !(tail.get(tail.size() - 1) instanceof ExplicitHop.Prefix last
                        && last.prefix().isHost())) {
            throw new InvalidMessageException("an SERO that does not end with a leaf");
        }
        return last.address();
    }

    /**
     * An SERO whose branch is on no route: a router that does not know SEROs has let it pass. This router makes the
     * branch instead, if the route comes through here or leaves the way open.
     */
    private static @Nullable List<ExplicitHop> adopted(List<ExplicitHop> tail, Predicate<ExplicitHop> isHere) {
        for (int index = 0; index < tail.size(); index++) {
            if (isHere.test(tail.get(index)) || (index <= 1 && tail.get(index).loose())) {
                return tail.subList(index, tail.size());
            }
        }
        return null;
    }

    /** Depth-first order, in which a leaf on the way to others follows them. */
    private static List<List<ExplicitHop>> farthestFirst(List<List<ExplicitHop>> routes) {
        List<List<ExplicitHop>> ordered = new ArrayList<>();
        Deque<List<ExplicitHop>> open = new ArrayDeque<>();
        for (Outline.Entry<ExplicitHop> entry : Outline.of(routes)) {
            while (!open.isEmpty() && open.element().size() >= entry.way().size()) {
                ordered.add(open.pop());
            }
            if (entry.ends()) {
                open.push(entry.way());
            }
        }
        ordered.addAll(open);
        return ordered;
    }

    private static ExplicitHop strict(ExplicitHop hop) {
        return hop instanceof ExplicitHop.Prefix named ? new ExplicitHop.Prefix(named.prefix(), false) : hop;
    }
}
