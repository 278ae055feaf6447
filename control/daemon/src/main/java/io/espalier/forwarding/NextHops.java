package io.espalier.forwarding;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.NextHopId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The next hops that branches share. One is set in the fast path when it is first named. It keeps its last MAC when the
 * kernel forgets that, so a late ARP reply costs no packet.
 */
final class NextHops {
    /** @param address null if the MAC is fixed */
    record NextHop(String port, @Nullable IpAddress address, MacAddress mac) {}

    /** The key of a note, before the interface and the address. The fast path knows only their digest. */
    private static final String NOTE = "next-hop/";

    private static final Octets NOTE_FORMAT = Octets.ofHex("01");

    private final CommandQueue queue;
    private final Forwarding.Listener listener;
    private final Resolver resolver;
    private final Map<NextHopId, NextHop> all = new HashMap<>();
    private final Map<Route, NextHopId> neighbours = new HashMap<>();
    private final Map<NextHop, NextHopId> fixed = new HashMap<>();

    NextHops(CommandQueue queue, Resolver resolver, Forwarding.Listener listener) {
        this.queue = queue;
        this.resolver = resolver;
        this.listener = listener;
    }

    /** Takes on the neighbour that the last control process made a note of, and tells whether the note is of one. */
    boolean recall(String noteKey) {
        if (!noteKey.startsWith(NOTE)) {
            return false;
        }
        int slash = noteKey.lastIndexOf('/');
        neighbour(noteKey.substring(NOTE.length(), slash), IpAddress.parse(noteKey.substring(slash + 1)));
        return true;
    }

    /** The neighbour that an ID stands for. Where a kill cut off the note, Linux still knows the neighbour. */
    Optional<Route> neighbourOf(NextHopId id) {
        NextHop known = all.get(id);
        if (known != null) {
            return Optional.ofNullable(known.address()).map(address -> new Route(known.port(), address));
        }
        Optional<Route> found = resolver.known().stream()
                .filter(route -> idOf(route).equals(id))
                .findFirst();
        found.ifPresent(route -> neighbour(route.interfaceName(), route.nextHop()));
        return found;
    }

    NextHopId neighbour(String port, IpAddress address) {
        return neighbours.computeIfAbsent(new Route(port, address), route -> {
            resolver.keepFresh(route);
            listener.remember(noteKey(route), NOTE_FORMAT);
            MacAddress mac = new MacAddress(resolver.mac(route).orElse(MacAddress.NONE.bits()));
            return set(idOf(route), new NextHop(port, address, mac));
        });
    }

    NextHopId fixed(String port, MacAddress mac) {
        return fixed.computeIfAbsent(new NextHop(port, null, mac), hop -> set(NextHopId.of(port, mac.toString()), hop));
    }

    Optional<NextHop> get(NextHopId id) {
        return Optional.ofNullable(all.get(id));
    }

    void onResolved(Route neighbour, long mac) {
        NextHopId id = neighbours.get(neighbour);
        if (id != null) {
            set(id, new NextHop(neighbour.interfaceName(), neighbour.nextHop(), new MacAddress(mac)));
        }
    }

    void keepFresh() {
        neighbours.keySet().forEach(resolver::keepFresh);
    }

    void resend() {
        Map.copyOf(all).forEach(this::set);
    }

    /** Removes those that none of these entries names, but for the others given. */
    void keepOnlyFor(Stream<Command.Install> entries, Stream<NextHopId> others) {
        Set<NextHopId> used = Stream.concat(entries.flatMap(entry -> namedBy(entry.branches())), others)
                .collect(Collectors.toSet());
        neighbours.forEach((route, id) -> {
            if (!used.contains(id)) {
                listener.remember(noteKey(route), null);
            }
        });
        all.keySet().stream()
                .filter(id -> !used.contains(id))
                .forEach(id -> queue.submit(new Command.RemoveNextHop(id)));
        List.of(all.keySet(), neighbours.values(), fixed.values()).forEach(ids -> ids.retainAll(used));
    }

    private static Stream<NextHopId> namedBy(List<? extends Branch> branches) {
        return branches.stream()
                .flatMap(branch -> branch instanceof Branch.Forward forward
                        ? Stream.concat(Stream.of(forward.nextHop()), namedBy(forward.backups()))
                        : Stream.empty());
    }

    private static NextHopId idOf(Route neighbour) {
        return NextHopId.of(neighbour.interfaceName(), neighbour.nextHop().toString());
    }

    private static String noteKey(Route neighbour) {
        return NOTE + neighbour.interfaceName() + "/" + neighbour.nextHop();
    }

    private NextHopId set(NextHopId id, NextHop hop) {
        all.put(id, hop);
        queue.submit(new Command.SetNextHop(id, hop.port(), hop.mac()));
        return id;
    }
}
