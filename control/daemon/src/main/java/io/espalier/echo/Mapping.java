package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The Downstream Detailed Mapping TLV (RFC 8029 §3.4): where a router sends one copy.
 *
 * <pre>
 * | MTU (16) | address type (8) | flags (8) | two addresses | code (8) | subcode (8) | length (16) | sub-TLVs |
 * </pre>
 *
 * @param labels outermost first, with implicit null written out
 */
record Mapping(int mtu, int flags, LinkEnd next, int code, List<Integer> labels) {
    static final int WANTS_INTERFACE = 2;
    static final int IMPLICIT_NULL = 3;

    private static final int LABEL_STACK = 2;
    private static final int RSVP_TE = 4;

    /** RFC 6425 §4.3.4: asks every router for its own mappings, and expects nothing of it. */
    static Mapping toAllRouters(IpFamily family) {
        IpAddress all = IpAddress.parse(family == IpFamily.IPV4 ? "224.0.0.2" : "ff02::2");
        return new Mapping(0, WANTS_INTERFACE, new LinkEnd(all, null, 0), 0, List.of());
    }

    static Mapping decode(Tlv tlv) {
        ByteBuffer from = tlv.value();
        int mtu = from.getChar();
        int addressType = from.get();
        int flags = from.get() & 0xFF;
        LinkEnd next = LinkEnd.read(addressType, from);
        int code = from.getInt() >>> 24;
        List<Integer> labels = new ArrayList<>();
        for (Tlv sub : Tlv.readAll(from)) {
            for (ByteBuffer stack = sub.value(); sub.type() == LABEL_STACK && stack.hasRemaining(); ) {
                labels.add(stack.getInt() >>> Arrival.LABEL_SHIFT);
            }
        }
        return new Mapping(mtu, flags, next, code, labels);
    }

    Tlv encode() {
        ByteBuffer stack = ByteBuffer.allocate(labels.size() * Integer.BYTES);
        for (int i = 0; i < labels.size(); i++) {
            stack.putInt(
                    labels.get(i) << Arrival.LABEL_SHIFT | (i == labels.size() - 1 ? Arrival.BOTTOM : 0) | RSVP_TE);
        }
        byte[] subs = Tlv.bytes(labels.isEmpty() ? List.of() : List.of(new Tlv(LABEL_STACK, stack.array())));
        ByteBuffer to = ByteBuffer.allocate(2 * Integer.BYTES + next.length() + subs.length);
        next.write(to.putChar((char) mtu).put(next.addressType()).put((byte) flags));
        to.put((byte) code).put((byte) (code == 0 ? 0 : 1));
        return new Tlv(Tlv.MAPPING, to.putChar((char) subs.length).put(subs).array());
    }
}
