package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.copyMemory;
import static org.agrona.UnsafeApi.getLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.Tables;
import io.espalier.fastpath.table.TreeCounters;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import org.jspecify.annotations.Nullable;

/** Makes one port's copies and sends them. A port that has no room loses its own copies, and costs no waiting. */
final class Transmitter {
    private static final int SWAP_HEADER = Ethernet.HEADER + Label.BYTES;

    private final int worker;
    private final Copies copies;
    private final Rewriter rewriter;
    private final TreeCounters counters;
    private final long tableBase;
    private final Tally tally;
    private final long out;

    Transmitter(int worker, Copies copies, Tables tables, Tally tally, Scratch scratch) {
        this.worker = worker;
        this.copies = copies;
        this.tally = tally;
        rewriter = new Rewriter(copies);
        counters = tables.counters();
        tableBase = tables.trees().base();
        out = scratch.takeArray();
    }

    /** Does the jobs from {@code jobs} up to {@code end}, of which there are at most a burst. */
    void send(Burst burst, int portIndex, long jobs, long end) {
        Port port = burst.ports.at(portIndex);
        if (port == null || !port.wire().isUp()) {
            for (long job = jobs; job < end; job += Job.BYTES) {
                cancel(burst, portIndex, job, Drop.PORT_DOWN);
            }
            return;
        }
        long first = burst.first;
        long source = port.mac();
        boolean sharing = port.wire().isSharing();
        // One test sends tagged ports and copies that are too long to the general code.
        int maxSwapLength = port.vlan() == 0 ? port.mtu() - Label.BYTES : -1;
        long slot = out;
        long bytes = 0;
        for (long job = jobs; job < end; job += Job.BYTES) {
            long packet = first + Job.packetOffset(job);
            int length = Packet.length(packet);
            int branch = Job.branch(job);
            long mac = Job.mac(job);
            int frameBytes;
            if (Entry.kind(branch) == Entry.SWAP && length <= maxSwapLength && mac != 0) {
                long frame = copies.make(packet, SWAP_HEADER, length, sharing, slot);
                if (frame == 0) {
                    cancel(burst, portIndex, job, Drop.NO_BUFFER);
                    continue;
                }
                Ethernet.write(frame, mac, source, Ethernet.MPLS);
                Bytes.putU32(frame + Ethernet.HEADER, branch | Packet.fields(packet));
                frameBytes = SWAP_HEADER + length;
            } else {
                frameBytes = rewriter.copy(packet, tableBase + Job.branchOffset(job), mac, port, slot);
                if (frameBytes <= 0) {
                    cancel(burst, portIndex, job, frameBytes == Rewriter.SKIPPED ? null : Rewriter.reason(frameBytes));
                    continue;
                }
            }
            slot += Long.BYTES;
            bytes += frameBytes;
        }
        transmit(burst, port, (int) (slot - out) / Long.BYTES, bytes, end);
    }

    /** Sends a frame that the host has made. */
    void sendFromHost(@Nullable Port port, int portIndex, long address, int length) {
        if (port == null || !port.wire().isUp()) {
            tally.notSent(portIndex, Drop.PORT_DOWN);
            return;
        }
        int tag = port.vlan() == 0 ? 0 : Ethernet.TAG;
        if (length < Ethernet.HEADER || length + tag > port.mtu() + Ethernet.HEADER + Ethernet.TAG) {
            tally.notSent(portIndex, length < Ethernet.HEADER ? Drop.RUNT : Drop.MTU_EXCEEDED);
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

    private void transmit(Burst burst, Port port, int count, long bytes, long jobsEnd) {
        int sent = count == 0 ? 0 : port.wire().transmit(worker, out, count);
        tally.sent(port.index(), sent, sent == count ? bytes : bytes - discard(burst, port, sent, count, jobsEnd));
    }

    /** Drops the copies that the device did not take, which came from the last jobs. Returns their bytes. */
    private long discard(Burst burst, Port port, int sent, int count, long jobsEnd) {
        long bytes = 0;
        long job = jobsEnd;
        for (int i = sent; i < count; i++) {
            bytes += Mbuf.packetLength(getLong(out + (long) i * Long.BYTES));
            do {
                job -= Job.BYTES;
            } while (Job.isCancelled(job));
            cancel(burst, port.index(), job, Drop.TX_FULL);
        }
        Mbuf.free(out + (long) sent * Long.BYTES, count - sent);
        return bytes;
    }

    /** With no reason, the packet was not for this branch. */
    private void cancel(Burst burst, int portIndex, long job, @Nullable Drop why) {
        counters.skip(
                tableBase + Job.branchOffset(job), Packet.length(burst.first + Job.packetOffset(job)), why != null);
        Job.cancel(job);
        if (why != null) {
            tally.notSent(portIndex, why);
        }
    }
}
