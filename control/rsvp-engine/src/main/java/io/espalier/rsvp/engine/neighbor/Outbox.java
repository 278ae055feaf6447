package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The messages that wait for one neighbour. They leave in order, at the interface's pace, and never exceed its MTU. */
final class Outbox extends Timer {
    private static final int BURST = 32;
    private static final int MOST_QUEUED = 1 << 19;
    private static final long SECOND_NS = Duration.ofSeconds(1).toNanos();

    private final Neighbor neighbor;
    private final Node node;
    private final Deque<Transmission> queue = new ArrayDeque<>();
    /** When the datagrams sent so far would all have left, had they kept exactly to the pace. */
    private long busyUntilNs;

    Outbox(Neighbor neighbor, Node node) {
        this.neighbor = neighbor;
        this.node = node;
        this.busyUntilNs = node.nowNs();
    }

    int size() {
        return queue.size();
    }

    boolean isFull() {
        return queue.size() >= MOST_QUEUED;
    }

    void add(Transmission transmission) {
        queue.add(transmission);
    }

    void flush() {
        if (!neighbor.isReachable()) {
            while (!queue.isEmpty()) {
                queue.remove().skipped();
            }
            return;
        }
        long gapNs = SECOND_NS / neighbor.pace();
        busyUntilNs = Math.max(busyUntilNs, node.nowNs());
        while (busyUntilNs - node.nowNs() < BURST * gapNs) {
            if (!sendOne()) {
                return;
            }
            busyUntilNs += gapNs;
        }
        node.timers().set(this, busyUntilNs - node.nowNs() - BURST / 2 * gapNs);
    }

    @Override
    protected void expire() {
        neighbor.wake();
    }

    private boolean sendOne() {
        Delivery delivery = neighbor.delivery();
        RsvpMessage own = delivery.nextOwnMessage();
        if (own != null) {
            neighbor.transmit(neighbor.direct(), own);
            return true;
        }
        Transmission first = peek();
        if (first == null) {
            return false;
        }
        boolean mayBundle = delivery.mayBundle(first);
        List<EncodedMessage> messages = new ArrayList<>();
        int space = neighbor.room() - RsvpPacket.HEADER_LENGTH;
        Transmission next = first;
        do {
            queue.remove();
            EncodedMessage message = delivery.stamp(next);
            next.sent();
            messages.add(message);
            space -= message.length();
            next = peek();
        } while (mayBundle
                && next != null
                && delivery.mayBundle(next)
                && next.encoded().length() <= space);
        neighbor.transmit(messages.size() == 1 ? first.envelope() : neighbor.direct(), messages);
        return true;
    }

    private @Nullable Transmission peek() {
        while (!queue.isEmpty() && queue.element().isCancelled()) {
            queue.remove();
        }
        return neighbor.delivery().hasWindow() ? queue.peek() : null;
    }
}
