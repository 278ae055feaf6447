package io.espalier.shm.counter;

import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.status.AtomicCounter;
import org.agrona.concurrent.status.CountersManager;

/**
 * The counters in the shared file. An Agrona counter's type says which enumeration names it, its key holds the
 * constant's ordinal, and its label is the constant's name, after the port's name if it has one.
 */
public final class CounterTable {
    private static final int DROP = 1;
    private static final int GAUGE = 2;
    private static final int PORT = 3;

    private final CountersManager counters;

    public CounterTable(AtomicBuffer metadata, AtomicBuffer values) {
        counters = new CountersManager(metadata, values, StandardCharsets.UTF_8);
    }

    /** Makes a counter for each drop, in the order of their ordinals. */
    public List<AtomicCounter> addDrops() {
        return add(DROP, "drop", Drop.values());
    }

    /** Makes a counter for each gauge, in the order of their ordinals. */
    public List<AtomicCounter> addGauges() {
        return add(GAUGE, "fastpath", Gauge.values());
    }

    /** Makes a port's counters, in the order of their ordinals. Closing them takes the port out of the table. */
    public List<AtomicCounter> addPort(String port) {
        return add(PORT, port, PortCounter.values());
    }

    /** Reads every counter. Any thread of either process may. */
    @SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
    public Counts read() {
        Map<Drop, Long> drops = new EnumMap<>(Drop.class);
        Map<Gauge, Long> gauges = new EnumMap<>(Gauge.class);
        Map<String, Map<PortCounter, Long>> ports = new LinkedHashMap<>();
        counters.forEach((id, type, key, label) -> {
            long value = counters.getCounterValue(id);
            int ordinal = key.getInt(0);
            switch (type) {
                case DROP -> drops.put(Drop.values()[ordinal], value);
                case GAUGE -> gauges.put(Gauge.values()[ordinal], value);
                default ->
                    ports.computeIfAbsent(label.replaceFirst(" \\S*$", ""), port -> new EnumMap<>(PortCounter.class))
                            .put(PortCounter.values()[ordinal % PortCounter.values().length], value);
            }
        });
        return new Counts(drops, gauges, ports);
    }

    private List<AtomicCounter> add(int type, String owner, Named[] names) {
        return IntStream.range(0, names.length)
                .mapToObj(i -> counters.newCounter(owner + ' ' + names[i].key(), type, key -> key.putInt(0, i)))
                .toList();
    }
}
