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
    private final Preloader preloader;

    Classifier(int worker, Tables tables, Inspector inspector, Tally tally, Scratch scratch) {
        this.inspector = inspector;
        this.tally = tally;
        spent = new MbufList(scratch.takeArray());
        trees = tables.trees();
        matches = tables.matches();
        counters = tables.counters().of(worker);
        preloader = new Preloader(trees, counters, scratch);
    }

    void classify(Port port, long mbufs, int count, Burst burst) {
        int maxLength = port.mpls() && matches.allFrames(port.id()) == Matches.NONE ? port.mtu() + Ethernet.HEADER : 0;
        long end = mbufs + (long) count * Long.BYTES;
        burst.end = burst.first;
        preloader.preload(mbufs, count);
        for (long at = takeTransit(port, maxLength, mbufs, end, burst);
                at != end;
                at = takeTransit(port, maxLength, at, end, burst)) {
            do {
                inspect(port, getLong(at), burst);
                at += Long.BYTES;
            } while (at != end && !Ethernet.isLabelled(Mbuf.data(getLong(at))));
        }
        spent.freeAll();
        inspector.endBurst();
    }

    private void inspect(Port port, long mbuf, Burst burst) {
        tally.received(port.index(), 1, Mbuf.packetLength(mbuf));
        if (inspector.inspect(burst.ports, port, mbuf, burst.end)) {
            burst.end += Packet.BYTES;
        } else {
            spent.add(mbuf);
        }
    }

    /** Takes plain transit frames as the inspector would, in a loop with no calls. Returns the first that it has left. */
    private long takeTransit(Port port, int maxLength, long first, long end, Burst burst) {
        long ownMac = port.mac();
        int portIndex = port.index();
        long packet = burst.end;
        long bytes = 0;
        long at = first;
        for (; at != end; at += Long.BYTES, packet += Packet.BYTES) {
            long mbuf = getLong(at);
            long frame = Mbuf.data(mbuf);
            int length = Mbuf.packetLength(mbuf);
            if (length < LABELLED_HEADER + Label.BYTES
                    || length > maxLength
                    || length != Mbuf.dataLength(mbuf)
                    || !Ethernet.isLabelled(frame)
                    || Ethernet.destination(frame) != ownMac) {
                break;
            }
            int top = Bytes.u32(frame + Ethernet.HEADER);
            long entry = trees.find(Label.value(top));
            if (entry == 0 || Label.ttl(top) <= 1 || Entry.has(Entry.header(entry), NEEDS_INSPECTION)) {
                break;
            }
            bytes += length;
            TreeCounters.count(counters, Label.value(top), length - LABELLED_HEADER);
            Packet.write(
                    packet,
                    mbuf,
                    entry,
                    frame + LABELLED_HEADER,
                    length - LABELLED_HEADER,
                    (top & Label.FIELDS) - 1,
                    portIndex);
        }
        burst.end = packet;
        tally.received(portIndex, (int) (at - first) / Long.BYTES, bytes);
        return at;
    }
}
