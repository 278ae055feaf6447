package io.espalier.rsvp.engine.simulator;

import io.espalier.rsvp.codec.wire.Octets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;

/** The notes that a router's engine leaves for the next. Those of the last moments before a stop are lost. */
final class Journal {
    private static final long LAG_NS = Duration.ofMillis(5).toNanos();

    private final Map<String, Octets> stored = new TreeMap<>();
    private final Deque<Write> unwritten = new ArrayDeque<>();

    private record Write(long atNs, String key, Octets note) {}

    void write(long nowNs, String key, Octets note) {
        flush(nowNs);
        unwritten.add(new Write(nowNs, key, note));
    }

    void interrupt(long nowNs) {
        flush(nowNs);
        unwritten.clear();
    }

    Map<String, Octets> read(long nowNs) {
        flush(nowNs);
        return new TreeMap<>(stored);
    }

    void wipe() {
        stored.clear();
        unwritten.clear();
    }

    private void flush(long nowNs) {
        while (!unwritten.isEmpty() && nowNs - unwritten.element().atNs >= LAG_NS) {
            Write write = unwritten.remove();
            stored.compute(write.key, (key, old) -> write.note);
        }
    }
}
