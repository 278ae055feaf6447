package io.espalier.fastpath.forward;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Checksums;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.host.HostClass;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.port.PortMap;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.Matches;
import io.espalier.fastpath.table.Tables;
import io.espalier.fastpath.table.TreeCounters;
import io.espalier.fastpath.table.Trees;
import io.espalier.shm.counter.Drop;

/** The whole of the rules for a received frame. Each method returns whether the frame has become a {@link Packet}. */
final class Inspector {
    /** Labels that one packet may have popped here. */
    private static final int MAX_POPS = 8;

    private final Trees trees;
    private final Matches matches;
    private final long counters;
    private final HostGate host;
    private final Tally tally;

    private long nowNs;

    // The frame in hand.
    private long mbuf;
    private long packet;
    private long frame;
    private long frameEnd;

    Inspector(int worker, Tables tables, HostGate host, Tally tally) {
        this.host = host;

        this.tally = tally;
        trees = tables.trees();
        matches = tables.matches();
        counters = tables.counters().of(worker);
    }

    /** If it returns false, the frame has been dropped or copied to the host, and the caller frees its buffer. */
    boolean inspect(PortMap ports, Port port, long receivedMbuf, long packetToWrite) {
        mbuf = receivedMbuf;
        packet = packetToWrite;
        frame = Mbuf.data(mbuf);
        int length = Mbuf.packetLength(mbuf);
        frameEnd = frame + length;
        // A buffer holds any frame within the MTU, so only a longer one comes as a chain.
        if (length != Mbuf.dataLength(mbuf)) {
            return drop(Drop.OVERSIZED);
        }
        if (length < Ethernet.HEADER) {
            return drop(Drop.RUNT);
        }
        return Ethernet.type(frame) == Ethernet.VLAN ? tagged(ports, port) : untagged(port, 0);
    }

    void endBurst() {
        nowNs = 0;
        host.endBurst();
    }

    private boolean tagged(PortMap ports, Port port) {
        if (from(frame) < Ethernet.HEADER + Ethernet.TAG) {
            return drop(Drop.TRUNCATED);
        }
        int vlan = Ethernet.vlanId(frame);
        Port sub = ports.subInterface(port, vlan);
        if (sub != null) {
            tally.received(sub.index(), 1, from(frame));
        } else if (matches.allFrames(port.id()) != Matches.NONE) {
            return untagged(port, Ethernet.TAG);
        } else if (vlan != 0) {
            return drop(Drop.UNKNOWN_VLAN);
        }
        frame = Ethernet.moveAddresses(frame, Ethernet.TAG);
        return untagged(sub == null ? port : sub, 0);
    }

    private boolean untagged(Port port, int keptTagBytes) {
        if (from(frame) > port.mtu() + Ethernet.HEADER + keptTagBytes) {
            return drop(Drop.OVERSIZED);
        }
        int slot = matches.allFrames(port.id());
        if (slot != Matches.NONE) {
            return enterTree(port, slot, frame, from(frame), true);
        }
        long destination = Ethernet.destination(frame);
        if (destination != port.mac() && !Ethernet.isGroup(destination)) {
            return drop(Drop.OTHER_HOST);
        }
        return switch (Ethernet.type(frame)) {
            case Ethernet.MPLS -> port.mpls() ? labelled(port) : drop(Drop.MPLS_DISABLED);
            case Ethernet.IPV4, Ethernet.IPV6 -> ip(port);
            default -> toHost(HostClass.ofEthertype(Ethernet.type(frame)), port);
        };
    }

    private boolean labelled(Port port) {
        int ttlLimit = Label.MAX_TTL;
        long at = frame + Ethernet.HEADER;
        for (int pops = 0; pops <= MAX_POPS; pops++, at += Label.BYTES) {
            if (from(at) < 2 * Label.BYTES) {
                return drop(Drop.TRUNCATED);
            }
            int top = Bytes.u32(at);
            int ttl = Math.min(Label.ttl(top), ttlLimit);
            // RFC 3032 §2.1 and RFC 4182: explicit null is popped, anywhere in the stack.
            if (!Label.isExplicitNull(top)) {
                long entry = trees.find(Label.value(top));
                if (entry == 0 || !Entry.has(Entry.header(entry), Entry.LOOKS_UP_INNER)) {
                    return followLabel(port, entry, at, Label.withTtl(top, ttl));
                }
                TreeCounters.count(counters, Label.value(top), from(at + Label.BYTES));
                ttl = Entry.has(Entry.header(entry), Entry.PIPE) ? Label.MAX_TTL : ttl;
            }
            if (Label.isBottom(top)) {
                return unlabelled(port, at + Label.BYTES, ttl);
            }
            ttlLimit = ttl;
        }
        return drop(Drop.STACK_TOO_DEEP);
    }

    private boolean followLabel(Port port, long entry, long at, int top) {
        if (Label.ttl(top) <= 1) {
            reportEchoRequest(port, at);
            return drop(Drop.TTL_EXPIRED);
        }
        if (entry == 0) {
            return drop(Drop.UNKNOWN_LABEL);
        }
        long header = Entry.header(entry);
        if (Entry.has(header, Entry.LEAF)
                && Label.isBottom(top)
                && reportEchoRequest(port, at)
                && Entry.fanOut(header) == 0) {
            return false;
        }
        return accept(port, entry, at + Label.BYTES, from(at + Label.BYTES), (top & Label.FIELDS) - 1);
    }

    /** The last label has been popped: the frame becomes a plain IP frame on the same port. */
    private boolean unlabelled(Port port, long ip, int ttlLimit) {
        int length = Ip.length(ip, from(ip));
        if (length < 0) {
            return dropBadIp(length);
        }
        if (reportEchoRequest(port, ip - Label.BYTES)) {
            return false;
        }
        if (ttlLimit < Ip.ttl(ip)) {
            Ip.setTtl(ip, ttlLimit);
        }
        frame = Ethernet.moveAddresses(frame, (int) (ip - Ethernet.HEADER - frame));
        Ethernet.setType(frame, Ip.ethertype(ip));
        return ip(port);
    }

    private boolean ip(Port port) {
        long ip = frame + Ethernet.HEADER;
        int length = Ip.length(ip, from(ip));
        if (length < 0 || Ip.ethertype(ip) != Ethernet.type(frame)) {
            return dropBadIp(length);
        }
        if (port.wire().isKernel()) {
            Checksums.finish(ip, length);
        }
        if (!Ip.isRoutedMulticast(ip) || Ip.isMembership(ip, length)) {
            return toHost(host.classOf(port, ip, length), port);
        }
        int slot = matches.multicast(port.id(), ip);
        if (slot == Matches.NONE) {
            return toHost(HostClass.STRAY, port);
        }
        // RFC 1812 §5.2.2 and §5.3.1.
        if (!Checksums.headerIsRight(ip)) {
            return drop(Drop.BAD_PAYLOAD);
        }
        if (Ip.ttl(ip) <= 1) {
            return drop(Drop.TTL_EXPIRED);
        }
        Ip.setTtl(ip, Ip.ttl(ip) - 1);
        return enterTree(port, slot, ip, length, false);
    }

    private boolean enterTree(Port port, int slot, long payload, int length, boolean wholeFrame) {
        long entry = trees.find(slot);
        if (entry == 0) {
            return drop(Drop.NO_TREE);
        }
        long header = Entry.header(entry);
        if (wholeFrame != Entry.has(header, Entry.ETHERNET)) {
            return drop(Drop.BAD_PAYLOAD);
        }
        int ttl = wholeFrame || Entry.has(header, Entry.PIPE) ? Label.MAX_TTL : Ip.ttl(payload);
        return accept(
                port,
                entry,
                payload,
                length,
                Label.withTrafficClass(Label.BOTTOM | ttl, wholeFrame ? 0 : Ip.precedence(payload)));
    }

    private boolean accept(Port port, long entry, long payload, int length, int fields) {
        long header = Entry.header(entry);
        if (Entry.has(header, Entry.POLICES)) {
            if (!trees.admit(entry, length, nowNs())) {
                return drop(Drop.POLICED);
            }
        }
        TreeCounters.count(counters, Entry.slot(header), length);
        if (Entry.fanOut(header) == 0) {
            return drop(Drop.NO_BRANCHES);
        }
        int marked =
                Entry.has(header, Entry.MARKS) ? Label.withTrafficClass(fields, Entry.trafficClass(header)) : fields;
        Packet.write(packet, mbuf, entry, payload, length, marked, port.index());
        return true;
    }

    /** Passes the frame to control if an LSP ping lies under the labels that start here, and says whether one does. */
    private boolean reportEchoRequest(Port port, long labels) {
        long ip = labels + Label.BYTES;
        while (from(ip) >= Label.BYTES && !Label.isBottom(Bytes.u32(ip - Label.BYTES))) {
            ip += Label.BYTES;
        }
        int length = Ip.length(ip, from(ip));
        if (length < 0 || !Ip.isEchoRequest(ip, length)) {
            return false;
        }
        toHost(HostClass.ECHO, port);
        return true;
    }

    private boolean toHost(HostClass kind, Port port) {
        host.offer(kind, port, frame, from(frame), nowNs());
        return false;
    }

    /** The clock is read once for a burst, if at all. */
    private long nowNs() {
        nowNs = nowNs == 0 ? System.nanoTime() : nowNs;
        return nowNs;
    }

    /** The bytes from here to the end of the frame. */
    private int from(long address) {
        return (int) (frameEnd - address);
    }

    private boolean dropBadIp(int verdict) {
        return drop(verdict == Ip.TRUNCATED ? Drop.TRUNCATED : Drop.BAD_PAYLOAD);
    }

    private boolean drop(Drop why) {
        tally.count(why);
        return false;
    }
}
