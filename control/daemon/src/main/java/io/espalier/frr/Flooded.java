package io.espalier.frr;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.database.TeNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A link-state database in terms that fit both protocols. A link counts only if both of its ends advertise it. */
final class Flooded {
    private final Map<String, List<IpAddress>> routers = new TreeMap<>();
    private final Set<String> overloaded = new HashSet<>();
    private final Map<String, Set<String>> lans = new HashMap<>();
    private final Map<List<String>, List<Advertisement>> byEnds = new LinkedHashMap<>();

    /** @param addresses the TE router ID first */
    void addRouter(String router, List<IpAddress> addresses) {
        routers.put(router, addresses.stream().distinct().toList());
    }

    /** The router asks not to be crossed. */
    void markOverloaded(String router) {
        overloaded.add(router);
    }

    void addMember(String lan, String router) {
        lans.computeIfAbsent(lan, unused -> new TreeSet<>()).add(router);
    }

    void add(Advertisement link) {
        if (link.local != null) {
            byEnds.computeIfAbsent(List.of(link.router, link.peer), unused -> new ArrayList<>())
                    .add(link);
        }
    }

    /** The interface addresses that a router advertises for TE. */
    Set<IpAddress> advertisedBy(IpAddress routerId) {
        return byEnds.values().stream()
                .flatMap(List::stream)
                .filter(link -> routers.getOrDefault(link.router, List.of()).contains(routerId))
                .map(link -> requireNonNull(link.local))
                .collect(Collectors.toSet());
    }

    TeDatabase seenFrom(IpAddress routerId) {
        Map<String, TeNode> nodes = new LinkedHashMap<>();
        routers.values()
                .forEach(addresses ->
                        nodes.putIfAbsent(nameOf(addresses), new TeNode(nameOf(addresses), addresses, true)));
        Map<LinkId, TeLink> links = new LinkedHashMap<>();
        byEnds.values().stream().flatMap(List::stream).forEach(near -> {
            List<IpAddress> from = routers.get(near.router);
            if (from != null && (!overloaded.contains(near.router) || from.contains(routerId))) {
                farEnds(near)
                        .map(far -> join(near, far))
                        .flatMap(Optional::stream)
                        .forEach(link -> links.putIfAbsent(link.id(), link));
            }
        });
        return new TeDatabase(List.copyOf(nodes.values()), List.copyOf(links.values()));
    }

    private Optional<TeLink> join(Advertisement near, Advertisement far) {
        IpAddress local = requireNonNull(near.local);
        IpAddress remote = requireNonNull(far.local);
        String name = near.lan
                ? "lan " + near.peer
                : Collections.min(List.of(local, remote)) + " " + Collections.max(List.of(local, remote));
        return Optional.ofNullable(routers.get(far.router))
                .map(to -> new LinkId(nameOf(requireNonNull(routers.get(near.router))), nameOf(to), name))
                .map(id -> near.toLink(id, local, remote));
    }

    private Stream<Advertisement> farEnds(Advertisement near) {
        if (near.lan) {
            Set<String> members = lans.getOrDefault(near.peer, Set.of());
            return members.stream()
                    .filter(member -> members.contains(near.router) && !member.equals(near.router))
                    .flatMap(member -> between(member, near.peer));
        }
        // FRR's IS-IS may leave out the far end's address. Of parallel links, the nearest address then tells.
        return between(near.peer, near.router)
                .filter(far -> names(near, far) && names(far, near))
                .min(Comparator.comparingLong(far -> requireNonNull(far.local).low()
                        ^ requireNonNull(near.local).low()))
                .stream();
    }

    private Stream<Advertisement> between(String router, String peer) {
        return byEnds.getOrDefault(List.of(router, peer), List.of()).stream();
    }

    private static boolean names(Advertisement one, Advertisement other) {
        return one.remote == null || one.remote.equals(other.local);
    }

    private static String nameOf(List<IpAddress> addresses) {
        return addresses.get(0).toString();
    }
}
