package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** Shortest paths over the wires and routers that work, worked out for a destination when it is first asked for. */
final class Igp {
    private final Map<IpAddress, Router> owners = new HashMap<>();
    private final Map<Router, Map<Router, Port>> nextPorts = new HashMap<>();

    /** A router, and the port through which it reaches the destination. */
    private record Reach(int cost, int order, Router router, Port next) {}

    void assign(IpAddress address, Router owner) {
        owners.put(address, owner);
    }

    Router owner(IpAddress address) {
        return owners.get(address);
    }

    void forget() {
        nextPorts.clear();
    }

    /** The next router's port on the way to a destination; null if there is no way. */
    Port next(Router from, Router destination) {
        return nextPorts.computeIfAbsent(destination, Igp::treeToward).get(from);
    }

    private static Map<Router, Port> treeToward(Router destination) {
        Map<Router, Port> next = new HashMap<>();
        PriorityQueue<Reach> open =
                new PriorityQueue<>(Comparator.comparingInt(Reach::cost).thenComparingInt(Reach::order));
        open.add(new Reach(0, 0, destination, null));
        int order = 0;
        while (!open.isEmpty()) {
            Reach reach = open.remove();
            if (!reach.router.isRouting() || next.containsKey(reach.router)) {
                continue;
            }
            next.put(reach.router, reach.next);
            for (Port port : reach.router.ports()) {
                for (Port other : port.wire().isUp() ? port.wire().ports() : List.<Port>of()) {
                    open.add(new Reach(reach.cost + port.wire().metric(), ++order, other.router(), port));
                }
            }
        }
        return next;
    }
}
