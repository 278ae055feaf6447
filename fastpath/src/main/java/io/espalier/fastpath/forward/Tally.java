package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getLongVolatile;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.table.NextHops;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import io.espalier.shm.counter.PortCounter;

/** One worker's counts. It alone writes them, and any thread may read. */
@SuppressWarnings("EnumOrdinal") // Ordinals are offsets within this process only.
public final class Tally implements AutoCloseable {
    private static final int PORT_BYTES = 128;
    private static final int GAUGES = 256;
    private static final int PORTS = 512;

    private final Pages pages = Pages.of(PORTS + (NextHops.NO_PORT + 1L) * PORT_BYTES);
    private final long base = pages.address();

    public long read(Drop drop) {
        return getLongVolatile(null, at(drop));
    }

    public long read(Gauge gauge) {
        return getLongVolatile(null, at(gauge));
    }

    public long read(int port, PortCounter counter) {
        return getLongVolatile(null, at(port, counter));
    }

    void count(Drop drop) {
        add(at(drop), 1);
    }

    void count(Gauge gauge) {
        add(at(gauge), 1);
    }

    void received(int port, int packets, long bytes) {
        add(at(port, PortCounter.RX_PACKETS), packets);
        add(at(port, PortCounter.RX_BYTES), bytes);
    }

    void sent(int port, int packets, long bytes) {
        add(at(port, PortCounter.TX_PACKETS), packets);
        add(at(port, PortCounter.TX_BYTES), bytes);
    }

    void notSent(int port, Drop why) {
        notSent(port, why, 1);
    }

    void notSent(int port, Drop why, int copies) {
        add(at(why), copies);
        add(at(port, PortCounter.TX_DROPS), copies);
    }

    @Override
    public void close() {
        pages.close();
    }

    private static void add(long address, long amount) {
        putLong(address, getLong(address) + amount);
    }

    private long at(Drop drop) {
        return base + (long) drop.ordinal() * Long.BYTES;
    }

    private long at(Gauge gauge) {
        return base + GAUGES + (long) gauge.ordinal() * Long.BYTES;
    }

    private long at(int port, PortCounter counter) {
        return base + PORTS + (long) port * PORT_BYTES + (long) counter.ordinal() * Long.BYTES;
    }
}
