package io.espalier.shm.counter;

import java.util.Map;

/** A reading of the fast path's counters. They start at zero with each fast path process, and lag by about 10 ms. */
public record Counts(Map<Drop, Long> drops, Map<Gauge, Long> gauges, Map<String, Map<PortCounter, Long>> ports) {
    /** What there is to read while no fast path runs. */
    public static final Counts NONE = new Counts(Map.of(), Map.of(), Map.of());

    public long of(Drop drop) {
        return drops.getOrDefault(drop, 0L);
    }

    public long of(Gauge gauge) {
        return gauges.getOrDefault(gauge, 0L);
    }

    /** Zero if the port is not open. */
    public long of(String port, PortCounter counter) {
        return ports.getOrDefault(port, Map.of()).getOrDefault(counter, 0L);
    }
}
