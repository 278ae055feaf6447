package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.copyMemory;
import static org.agrona.UnsafeApi.getLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.port.PortMap;
import io.espalier.fastpath.port.Wire;
import io.espalier.fastpath.table.NextHops;
import io.espalier.fastpath.table.TreeCounters;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a worker's {@link Lane}s and sends them. A port that has no room loses its own copies, and costs no waiting. */
final class Transmitter {
    final long lanes;

    private final int worker;
    private final int consumers;
    private final boolean amongOthers;
    private final Copies copies;
    private final TreeCounters counters;
    private final Tally tally;
    private final long out;
    private final int[] openLanes = new int[NextHops.NO_PORT + 1];
    private int openCount;
    private PortMap ports;

    Transmitter(int worker, Surroundings around, Copies copies, Tally tally, Scratch scratch) {
        this.worker = worker;
        this.copies = copies;
        this.tally = tally;
        consumers = around.workforce().consumers();
        amongOthers = around.workforce().size() > 1;
        counters = around.tables().counters();
        ports = around.ports().get();
        out = scratch.takeArray();
        lanes = scratch.take(Lane.ALL_BYTES);
    }

    /** Only while the lanes are empty. */
    void use(PortMap latest) {
        if (latest != ports) {
            ports = latest;
            while (openCount > 0) {
                Lane.setLimit(Lane.of(lanes, openLanes[--openCount]), Lane.CLOSED);
            }
        }
    }

    /** Gives the port's lane room for a copy. Returns null if the copy is another consumer's, or has been dropped. */
    @Nullable
    Port admit(int portIndex, long origin) {
        long lane = Lane.of(lanes, portIndex);
        Port port = ports.at(portIndex);
        if (Lane.limit(lane) == Lane.CLOSED) {
            if (consumers > 1 && (port == null ? 0 : port.number() % consumers) != worker) {
                Lane.setLimit(lane, Lane.FOREIGN);
            } else if (port != null && port.wire().isUp()) {
                Lane.open(lane, port);
            } else {
                Lane.setLimit(lane, Lane.DOWN);
            }
            openLanes[openCount++] = portIndex;
        }
        if (Lane.isFull(Lane.fill(lane))) {
            send(portIndex, lane);
        }
        if (Lane.limit(lane) == Lane.DOWN) {
            cancel(portIndex, origin, Drop.PORT_DOWN);
            return null;
        }
        return Lane.limit(lane) == Lane.FOREIGN ? null : port;
    }

    /** Sends every lane. One that was idle is closed, so the cost follows the ports in use and not those there are. */
    void sendAll() {
        int kept = 0;
        for (int i = 0; i < openCount; i++) {
            int portIndex = openLanes[i];
            long lane = Lane.of(lanes, portIndex);
            if (Lane.fill(lane) != 0 && send(portIndex, lane)) {
                openLanes[kept++] = portIndex;
            } else {
                Lane.setLimit(lane, Lane.CLOSED);
            }
        }
        openCount = kept;
    }

    /** Counts a copy that was not sent. With no reason, the packet was not for this branch. */
    void cancel(int portIndex, long origin, @Nullable Drop why) {
        counters.skip(Lane.branchOf(origin), Lane.payloadBytesOf(origin), why != null, amongOthers);
        if (why != null) {
            tally.notSent(portIndex, why);
        }
    }

    /** Sends a frame that the host has made. */
    void sendFromHost(@Nullable Port port, int portIndex, long address, int length) {
        if (port == null || !port.wire().isUp()) {
            tally.notSent(portIndex, Drop.PORT_DOWN);
            return;
        }
        int tag = port.vlan() == 0 ? 0 : Ethernet.TAG;
        if (length < Ethernet.MIN_FRAME || length + tag > port.mtu() + Ethernet.HEADER + Ethernet.TAG) {
            tally.notSent(portIndex, length < Ethernet.MIN_FRAME ? Drop.RUNT : Drop.MTU_EXCEEDED);
            return;
        }
        long frame = copies.allocate(tag + length, out);
        if (frame == 0) {
            tally.notSent(portIndex, Drop.NO_BUFFER);
            return;
        }
        copyMemory(address, frame + tag, length);
        if (tag != 0) {
            Ethernet.tag(frame + tag, port.vlan(), 0);
        }
        if (port.wire().transmit(worker, out, 1) == 1) {
            tally.sent(portIndex, 1, tag + length);
            tally.count(Gauge.FROM_HOST_PACKETS);
        } else {
            Mbuf.free(out, 1);
            tally.notSent(portIndex, Drop.TX_FULL);
        }
    }

    /** Returns whether the port has a link. */
    private boolean send(int portIndex, long lane) {
        if (Lane.limit(lane) == Lane.DOWN) {
            countMissed(portIndex, lane);
            return false;
        }
        Wire wire = Objects.requireNonNull(ports.at(portIndex)).wire();
        boolean up = wire.isUp();
        long fill = Lane.fill(lane);
        int sent = up ? wire.transmit(worker, Lane.list(lane), Lane.count(fill)) : 0;
        long bytes = Lane.bytes(fill);
        if (sent < Lane.count(fill)) {
            bytes -= discard(portIndex, lane, sent, up ? Drop.TX_FULL : Drop.PORT_DOWN);
        }
        tally.sent(portIndex, sent, bytes);
        Lane.setFill(lane, 0);
        return up;
    }

    private void countMissed(int portIndex, long lane) {
        int count = Lane.count(Lane.fill(lane));
        for (int i = 0; i < count; i++) {
            long origin = Lane.originAt(lane, i);
            counters.skip(Lane.branchOf(origin), Lane.payloadBytesOf(origin), true, amongOthers);
        }
        tally.notSent(portIndex, Drop.PORT_DOWN, count);
        Lane.setFill(lane, 0);
    }

    /** Drops the copies that the device did not take, and returns their bytes. */
    private long discard(int portIndex, long lane, int sent, Drop why) {
        int count = Lane.count(Lane.fill(lane));
        long bytes = 0;
        for (int i = sent; i < count; i++) {
            bytes += Mbuf.packetLength(getLong(Lane.list(lane) + (long) i * Long.BYTES));
            cancel(portIndex, Lane.originAt(lane, i), why);
        }
        Mbuf.free(Lane.list(lane) + (long) sent * Long.BYTES, count - sent);
        return bytes;
    }
}
