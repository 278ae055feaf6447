package io.espalier.forwarding;

import io.espalier.address.IpAddress;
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

    private final CommandQueue queue;
    private final Resolver resolver;
    private final Map<NextHopId, NextHop> all = new HashMap<>();
    private final Map<Route, NextHopId> neighbours = new HashMap<>();
    private final Map<NextHop, NextHopId> fixed = new HashMap<>();

    NextHops(CommandQueue queue, Resolver resolver) {
        this.queue = queue;
        this.resolver = resolver;
    }

    NextHopId neighbour(String port, IpAddress address) {
        return neighbours.computeIfAbsent(new Route(port, address), route -> {
            resolver.keepFresh(route);
            MacAddress mac = new MacAddress(resolver.mac(route).orElse(MacAddress.NONE.bits()));
            return set(NextHopId.of(port, address.toString()), new NextHop(port, address, mac));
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

    /** Removes those that none of these entries names. */
    void keepOnlyFor(Stream<Command.Install> entries) {
        Set<NextHopId> used = entries.flatMap(entry -> entry.branches().stream())
                .flatMap(branch ->
                        branch instanceof Branch.Forward forward ? Stream.of(forward.nextHop()) : Stream.empty())
                .collect(Collectors.toSet());
        all.keySet().stream()
                .filter(id -> !used.contains(id))
                .forEach(id -> queue.submit(new Command.RemoveNextHop(id)));
        List.of(all.keySet(), neighbours.values(), fixed.values()).forEach(ids -> ids.retainAll(used));
    }

    private NextHopId set(NextHopId id, NextHop hop) {
        all.put(id, hop);
        queue.submit(new Command.SetNextHop(id, hop.port(), hop.mac()));
        return id;
    }
}
