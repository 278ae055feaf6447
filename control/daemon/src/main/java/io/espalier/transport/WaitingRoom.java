package io.espalier.transport;

import io.espalier.rsvp.engine.host.Route;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Packets for neighbours that are not resolved yet. The kernel would hold only a few, and only for three seconds, which
 * is less than a neighbour takes to start.
 */
final class WaitingRoom {
    static final int MAX_BYTES = 8 << 20;
    static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(15);

    private record Waiting(RsvpPacket packet, long sinceNs) {}

    private final Map<Route, Deque<Waiting>> queues = new HashMap<>();
    private int bytes;

    /** Returns false if there is no room. */
    boolean hold(Route neighbour, RsvpPacket packet, long nowNs) {
        if (bytes + packet.payload().remaining() > MAX_BYTES) {
            return false;
        }
        bytes += packet.payload().remaining();
        queues.computeIfAbsent(neighbour, unused -> new ArrayDeque<>()).add(new Waiting(packet, nowNs));
        return true;
    }

    /** Takes out the neighbour's packets, oldest first. */
    List<RsvpPacket> release(Route neighbour) {
        Deque<Waiting> queue = queues.remove(neighbour);
        return queue == null ? List.of() : queue.stream().map(this::leave).toList();
    }

    /** Drops the packets that have waited too long, and returns how many. */
    int expire(long nowNs) {
        int expired = 0;
        for (Deque<Waiting> queue : queues.values()) {
            for (; !queue.isEmpty() && nowNs - queue.element().sinceNs() > PATIENCE_NS; expired++) {
                leave(queue.remove());
            }
        }
        queues.values().removeIf(Deque::isEmpty);
        return expired;
    }

    Set<Route> awaited() {
        return queues.keySet();
    }

    private RsvpPacket leave(Waiting waiting) {
        bytes -= waiting.packet().payload().remaining();
        return waiting.packet();
    }
}
