package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.Matches;
import io.espalier.fastpath.table.Tables;
import io.espalier.fastpath.table.TreeCounters;
import io.espalier.fastpath.table.Trees;

/** Decides what each received frame is, and puts those that follow a tree into the burst. */
final class Classifier {
    private static final int LABELLED_HEADER = Ethernet.HEADER + Label.BYTES;
    private static final int NEEDS_INSPECTION = Entry.LEAF | Entry.MARKS | Entry.POLICES;

    private final Trees trees;
    private final Matches matches;
    private final long counters;
    private final Tally tally;
    private final MbufList spent;
    private final Inspector inspector;

    Classifier(int worker, Tables tables, Inspector inspector, Tally tally, MbufList spent) {
        this.inspector = inspector;
        this.tally = tally;
        this.spent = spent;
        trees = tables.trees();
        matches = tables.matches();
        counters = tables.counters().of(worker);
    }

    /** Transit traffic is handled here, and all else by the inspector, which would come to the same result. */
    void classify(Port port, long mbufs, int count, Burst burst) {
        long ownMac = port.mac();
        int portIndex = port.index();
        int maxLength = port.mpls() && matches.allFrames(port.id()) == Matches.NONE ? port.mtu() + Ethernet.HEADER : 0;
        long packet = burst.first;
        long bytes = 0;
        long end = mbufs + (long) count * Long.BYTES;
        for (long at = mbufs; at < end; at += Long.BYTES) {
            long mbuf = getLong(at);
            long frame = Mbuf.data(mbuf);
            int length = Mbuf.packetLength(mbuf);
            bytes += length;
            if (length >= LABELLED_HEADER + Label.BYTES
                    && length <= maxLength
                    && length == Mbuf.dataLength(mbuf)
                    && Ethernet.type(frame) == Ethernet.MPLS
                    && Ethernet.destination(frame) == ownMac) {
                int top = Bytes.u32(frame + Ethernet.HEADER);
                long entry = trees.find(Label.value(top));
                if (entry != 0 && Label.ttl(top) > 1 && !Entry.has(Entry.header(entry), NEEDS_INSPECTION)) {
                    TreeCounters.count(counters, Label.value(top), length - LABELLED_HEADER);
                    Packet.write(
                            packet,
                            mbuf,
                            entry,
                            frame + LABELLED_HEADER,
                            length - LABELLED_HEADER,
                            (top & Label.FIELDS) - 1,
                            portIndex);
                    packet += Packet.BYTES;
                    continue;
                }
            }
            if (inspector.inspect(burst.ports, port, mbuf, packet)) {
                packet += Packet.BYTES;
            } else {
                spent.add(mbuf);
            }
        }
        burst.end = packet;
        tally.received(portIndex, count, bytes);
        spent.freeAll();
        inspector.endBurst();
    }
}
