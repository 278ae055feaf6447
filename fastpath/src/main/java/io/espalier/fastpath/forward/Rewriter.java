package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;

import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.Filters;
import io.espalier.shm.counter.Drop;

/** Makes the copy for any kind of branch: label stacks, pops, deliveries and VLAN tags. RFC 3443 gives the TTL rules. */
@SuppressWarnings("EnumOrdinal") // A drop is returned as a negative number, so that nothing is allocated.
final class Rewriter {
    /** The result for a packet that is not for this branch, which is no drop. */
    static final int SKIPPED = 0;

    private static final Drop[] DROPS = Drop.values();

    private final Copies copies;
    private final Filters filters;

    Rewriter(Copies copies, Filters filters) {
        this.filters = filters;
        this.copies = copies;
    }

    /** Why a copy was not made, given a negative result. */
    static Drop reason(int result) {
        return DROPS[~result];
    }

    /** Stores the copy's buffer at {@code slot} and returns its length, or returns {@link #SKIPPED} or a negative number. */
    int copy(long packet, long branchAddress, long mac, Port port, long slot) {
        long branch = getLong(branchAddress);
        boolean delivers = Entry.kind(branch) == Entry.DELIVER;
        long header = Entry.header(Packet.entry(packet));
        if (mac == 0) {
            return drop(Drop.UNRESOLVED);
        } else if (Entry.labelCount(branch) > 0) {
            return push(packet, branchAddress, mac, port, slot);
        } else if (delivers && Entry.has(header, Entry.HEAD) && Packet.arrivalPort(packet) == port.index()) {
            // The receivers there have heard the source itself.
            return SKIPPED;
        } else if (!Label.isBottom(Packet.fields(packet))) {
            return delivers ? drop(Drop.BAD_PAYLOAD) : exposeLabel(packet, mac, port, slot);
        } else if (Entry.has(header, Entry.ETHERNET)) {
            return delivers ? exposeFrame(packet, port, slot) : drop(Drop.BAD_PAYLOAD);
        }
        return exposeIp(packet, delivers, mac, port, slot);
    }

    private int push(long packet, long branchAddress, long mac, Port port, long slot) {
        long branch = getLong(branchAddress);
        int outerCount = Entry.labelCount(branch) - 1;
        int headerBytes = Ethernet.HEADER + (outerCount + 1) * Label.BYTES;
        long frame = start(packet, headerBytes, Packet.length(packet), port, slot);
        if (frame < 0) {
            return (int) frame;
        }
        int fields = Packet.fields(packet);
        int outerFields = (isPipe(packet) ? Label.withTtl(fields, Label.MAX_TTL) : fields) & ~Label.BOTTOM;
        for (int offset = 0; offset < outerCount * Label.BYTES; offset += Label.BYTES) {
            Bytes.putU32(
                    frame + Ethernet.HEADER + offset, getInt(Entry.outerLabels(branchAddress) + offset) | outerFields);
        }
        Bytes.putU32(frame + headerBytes - Label.BYTES, Entry.innermostLabel(branch) | fields);
        Ethernet.write(frame, mac, port.mac(), Ethernet.MPLS);
        return finish(packet, frame, headerBytes + Packet.length(packet), port);
    }

    private int exposeLabel(long packet, long mac, Port port, long slot) {
        int inner = Bytes.u32(Packet.payload(packet));
        long frame = start(packet, Ethernet.HEADER, Packet.length(packet), port, slot);
        if (frame < 0) {
            return (int) frame;
        }
        Bytes.putU32(frame + Ethernet.HEADER, Label.withTtl(inner, exposedTtl(packet, Label.ttl(inner))));
        Ethernet.write(frame, mac, port.mac(), Ethernet.MPLS);
        return finish(packet, frame, Ethernet.HEADER + Packet.length(packet), port);
    }

    private int exposeFrame(long packet, Port port, long slot) {
        // An LSP ping is IP even in a tree of whole frames, and is for control alone.
        int ipLength = Ip.length(Packet.payload(packet), Packet.length(packet));
        if (ipLength >= 0 && Ip.isEchoRequest(Packet.payload(packet), ipLength)) {
            return SKIPPED;
        }
        if (Packet.length(packet) < Ethernet.MIN_FRAME) {
            return drop(Drop.TRUNCATED);
        }
        long frame = start(packet, 0, Packet.length(packet), port, slot);
        return frame < 0 ? (int) frame : finish(packet, frame, Packet.length(packet), port);
    }

    private int exposeIp(long packet, boolean delivers, long mac, Port port, long slot) {
        long ip = Packet.payload(packet);
        int length = Ip.length(ip, Packet.length(packet));
        if (length < 0) {
            return drop(length == Ip.TRUNCATED ? Drop.TRUNCATED : Drop.BAD_PAYLOAD);
        }
        if (delivers && !Ip.isRoutedMulticast(ip)) {
            return Ip.isEchoRequest(ip, length) ? SKIPPED : drop(Drop.BAD_PAYLOAD);
        }
        if (delivers && filters.withholds(port.id(), ip)) {
            return SKIPPED;
        }
        int ttl = Ip.ttl(ip);
        // A head has already taken its hop off. A leaf is an IP hop, and a penultimate router is not.
        if (!Entry.has(Entry.header(Packet.entry(packet)), Entry.HEAD)) {
            ttl = exposedTtl(packet, delivers ? ttl - 1 : ttl);
        }
        if (ttl <= 0) {
            return drop(Drop.TTL_EXPIRED);
        }
        long destination = delivers ? Ip.groupMac(ip) : mac;
        long frame = start(packet, Ethernet.HEADER, length, port, slot);
        if (frame < 0) {
            return (int) frame;
        }
        Ip.setTtl(frame + Ethernet.HEADER, ttl);
        Ethernet.write(frame, destination, port.mac(), Ip.ethertype(frame + Ethernet.HEADER));
        return finish(packet, frame, Ethernet.HEADER + length, port);
    }

    /** Never more than it was, so that a head in the pipe model and a leaf in the uniform one cannot make a loop. */
    private static int exposedTtl(long packet, int ownTtl) {
        return isPipe(packet) ? ownTtl : Math.min(ownTtl, Label.ttl(Packet.fields(packet)));
    }

    private static boolean isPipe(long packet) {
        return Entry.has(Entry.header(Packet.entry(packet)), Entry.PIPE);
    }

    /** Returns the address of the untagged frame, with room before it for any tag, or a drop. */
    private long start(long packet, int headerBytes, int length, Port port, long slot) {
        // A frame carried whole may have a tag of its own, which no MTU counts.
        int ownTag = headerBytes == 0 && Ethernet.type(Packet.payload(packet)) == Ethernet.VLAN ? Ethernet.TAG : 0;
        if (headerBytes + length - Ethernet.HEADER - (port.vlan() == 0 ? ownTag : 0) > port.mtu()) {
            return drop(Drop.MTU_EXCEEDED);
        }
        int tag = port.vlan() == 0 ? 0 : Ethernet.TAG;
        long frame = copies.make(packet, tag + headerBytes, length, port.wire().isSharing(), slot);
        return frame == 0 ? drop(Drop.NO_BUFFER) : frame + tag;
    }

    private static int finish(long packet, long frame, int length, Port port) {
        if (port.vlan() == 0) {
            return length;
        }
        Ethernet.tag(frame, port.vlan(), Label.trafficClass(Packet.fields(packet)));
        return length + Ethernet.TAG;
    }

    private static int drop(Drop why) {
        return ~why.ordinal();
    }
}
