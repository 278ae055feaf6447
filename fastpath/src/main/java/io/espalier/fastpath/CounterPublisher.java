package io.espalier.fastpath;

import io.espalier.fastpath.forward.Tally;
import io.espalier.fastpath.port.OpenPort;
import io.espalier.fastpath.port.Pools;
import io.espalier.fastpath.port.Ports;
import io.espalier.fastpath.table.Tables;
import io.espalier.shm.command.Limits;
import io.espalier.shm.counter.CounterTable;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import io.espalier.shm.counter.PortCounter;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.agrona.CloseHelper;
import org.agrona.concurrent.status.AtomicCounter;
import org.jspecify.annotations.Nullable;

/** Adds up the workers' tallies into the counters in the shared file. */
@SuppressWarnings("EnumOrdinal") // The counter table gives its counters in the order of their ordinals.
final class CounterPublisher implements Ports.Listener {
    private static final Drop[] DROPS = Drop.values();
    private static final PortCounter[] TALLIED = {
        PortCounter.RX_PACKETS, PortCounter.RX_BYTES, PortCounter.TX_PACKETS, PortCounter.TX_BYTES, PortCounter.TX_DROPS
    };
    private static final PortCounter[] FROM_DEVICE = {
        PortCounter.RX_MISSED, PortCounter.RX_ERRORS, PortCounter.RX_NO_BUFFER, PortCounter.TX_ERRORS
    };

    private final CounterTable table;
    private final Tally[] tallies;
    private final Tables tables;
    private final Pools pools;
    private final Map<Drop, LongSupplier> elsewhere = new EnumMap<>(Drop.class);
    private final List<AtomicCounter> drops;
    private final List<AtomicCounter> gauges;
    private final List<Published> ports = new ArrayList<>();
    private final @Nullable Published[] byIndex = new Published[Limits.MAX_PORTS];
    private final GarbageCollectorMXBean[] collectors =
            ManagementFactory.getGarbageCollectorMXBeans().toArray(GarbageCollectorMXBean[]::new);
    private final long[] losses = new long[FROM_DEVICE.length];
    private long collectionsBeforeReady;

    /** One port's counters, with the totals at which its tallies were last seen. */
    private static final class Published {
        final OpenPort port;
        final List<AtomicCounter> counters;
        final long[] seen = new long[TALLIED.length];
        final byte[] name;

        Published(OpenPort port, List<AtomicCounter> counters) {
            this.port = port;
            this.counters = counters;
            name = port.name().getBytes(StandardCharsets.UTF_8);
        }
    }

    CounterPublisher(CounterTable table, List<Tally> tallies, Tables tables, Pools pools) {
        this.table = table;
        this.tallies = tallies.toArray(Tally[]::new);
        this.tables = tables;
        this.pools = pools;

        drops = table.addDrops();
        gauges = table.addGauges();
    }

    /** Publishes a drop that some other thread than a worker counts. */
    void include(Drop drop, LongSupplier count) {
        elsewhere.put(drop, count);
    }

    @Override
    public void onOpened(OpenPort port) {
        Published published = new Published(port, table.addPort(port.name()));
        Arrays.setAll(published.seen, i -> total(port.index(), TALLIED[i]));
        ports.add(published);
        byIndex[port.index()] = published;
    }

    @Override
    public void onClosed(OpenPort port) {
        Published published = Objects.requireNonNull(byIndex[port.index()]);
        byIndex[port.index()] = null;
        ports.remove(published);
        CloseHelper.closeAll(published.counters);
    }

    /** The name of an open port, in UTF-8. */
    byte @Nullable [] nameOf(int index) {
        Published published = byIndex[index];
        return published == null ? null : published.name;
    }

    void markReady() {
        collectionsBeforeReady = collections();
    }

    /** Publishes what the workers count. */
    void publishTallies() {
        for (int i = 0; i < ports.size(); i++) {
            publish(ports.get(i));
        }
        for (Drop drop : DROPS) {
            long total = elsewhere.getOrDefault(drop, () -> 0).getAsLong();
            for (Tally tally : tallies) {
                total += tally.read(drop);
            }
            drops.get(drop.ordinal()).setRelease(total);
        }
        set(Gauge.TO_HOST_PACKETS, total(Gauge.TO_HOST_PACKETS));
        set(Gauge.FROM_HOST_PACKETS, total(Gauge.FROM_HOST_PACKETS));
        set(Gauge.ENTRIES, tables.trees().size());
        set(Gauge.NEXT_HOPS, tables.nextHops().size());
        set(Gauge.MATCHES, tables.matches().size());
        set(Gauge.TABLE_BYTES, tables.bytesInUse());
    }

    /** Publishes what is dearer to read: the devices' own counts, and the pools'. */
    void publishResources() {
        for (int i = 0; i < ports.size(); i++) {
            ports.get(i).port.readLosses(losses);
            for (int j = 0; j < losses.length; j++) {
                ports.get(i).counters.get(FROM_DEVICE[j].ordinal()).setRelease(losses[j]);
            }
        }
        set(Gauge.BUFFERS, pools.capacity());
        set(Gauge.BUFFERS_FREE, pools.available());
        set(Gauge.GARBAGE_COLLECTIONS, collections() - collectionsBeforeReady);
    }

    void countCommands(int count) {
        gauges.get(Gauge.COMMANDS.ordinal()).getAndAddRelease(count);
    }

    private void publish(Published published) {
        Published root = Objects.requireNonNull(byIndex[published.port.root().index()]);
        for (int i = 0; i < TALLIED.length; i++) {
            long total = total(published.port.index(), TALLIED[i]);
            long added = total - published.seen[i];
            published.seen[i] = total;
            published.counters.get(TALLIED[i].ordinal()).getAndAddRelease(added);
            // As in Linux, a port's counts include its sub-interfaces'. What it received, it has counted itself.
            if (root != published && TALLIED[i] != PortCounter.RX_PACKETS && TALLIED[i] != PortCounter.RX_BYTES) {
                root.counters.get(TALLIED[i].ordinal()).getAndAddRelease(added);
            }
        }
    }

    private long total(int port, PortCounter counter) {
        long total = 0;
        for (Tally tally : tallies) {
            total += tally.read(port, counter);
        }
        return total;
    }

    private long total(Gauge gauge) {
        long total = 0;
        for (Tally tally : tallies) {
            total += tally.read(gauge);
        }
        return total;
    }

    private long collections() {
        long count = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            count += collector.getCollectionCount();
        }
        return count;
    }

    private void set(Gauge gauge, long value) {
        gauges.get(gauge.ordinal()).setRelease(value);
    }
}
