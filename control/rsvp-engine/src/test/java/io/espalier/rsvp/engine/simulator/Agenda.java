package io.espalier.rsvp.engine.simulator;

import java.time.Duration;
import java.util.PriorityQueue;

/** The virtual clock, and what is to happen. */
final class Agenda {
    private record Event(long atNs, long order, boolean transit, Runnable action) {}

    private final PriorityQueue<Event> events = new PriorityQueue<>(
            (a, b) -> a.atNs != b.atNs ? Long.compare(a.atNs, b.atNs) : Long.compare(a.order, b.order));
    // A real clock starts anywhere, below zero too.
    private long nowNs = -Duration.ofSeconds(3).toNanos();
    private long lastOrder;
    private int inTransit;

    long nowNs() {
        return nowNs;
    }

    /** Something that is under way, such as a datagram on a wire. */
    void after(long delayNs, Runnable action) {
        inTransit++;
        events.add(new Event(nowNs + delayNs, ++lastOrder, true, action));
    }

    /** A deadline, which does not keep the network from being quiet. */
    void at(long atNs, Runnable action) {
        if (atNs <= nowNs) {
            after(0, action);
        } else {
            events.add(new Event(atNs, ++lastOrder, false, action));
        }
    }

    void runFor(long durationNs) {
        long endNs = nowNs + durationNs;
        for (long steps = 0; !events.isEmpty() && events.element().atNs <= endNs; ) {
            long beforeNs = nowNs;
            step();
            steps = nowNs == beforeNs ? steps + 1 : 0;
            if (steps > 200_000) {
                throw new AssertionError("an engine has work for ever, without time passing");
            }
        }
        nowNs = endNs;
    }

    void runUntilQuiet() {
        long limitNs = nowNs + Duration.ofMinutes(1).toNanos();
        for (long steps = 0; inTransit > 0; steps++) {
            step();
            if (nowNs > limitNs || steps > 20_000_000) {
                throw new AssertionError("the network never falls quiet");
            }
        }
    }

    private void step() {
        Event event = events.remove();
        nowNs = event.atNs;
        inTransit -= event.transit ? 1 : 0;
        event.action.run();
    }
}
