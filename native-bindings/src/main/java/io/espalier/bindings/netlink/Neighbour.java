package io.espalier.bindings.netlink;

import java.net.InetAddress;
import java.util.Optional;

/**
 * An entry of the ARP or neighbour discovery cache.
 *
 * @param mac the 48 bits of its Ethernet address, unless the state is {@link State#UNRESOLVED}
 */
public record Neighbour(int linkIndex, InetAddress address, State state, long mac) {
    /** How far the entry can be trusted. */
    public enum State {
        UNRESOLVED,
        /** Usable, but not confirmed of late. */
        STALE,
        CURRENT
    }

    static final int RTM_NEWNEIGH = 28;
    static final int RTM_DELNEIGH = 29;
    static final int RTM_GETNEIGH = 30;
    static final int FIXED_BYTES = 12;

    private static final int NUD_STALE = 0x04;
    private static final int NUD_VALID = 0xDE;
    private static final int NTF_USE = 1;
    private static final int NDA_DST = 1;
    private static final int NDA_LLADDR = 2;
    private static final int MAC_BYTES = 6;
    private static final int GROUP_BIT = 1;

    static Optional<Neighbour> decode(Message message) {
        Message.Attributes attributes = message.attributesAfter(FIXED_BYTES);
        byte[] macBytes = attributes.bytes(NDA_LLADDR).orElse(new byte[0]);
        int nud = message.u16(8);
        boolean usable = message.type() == RTM_NEWNEIGH
                && (nud & NUD_VALID) != 0
                && macBytes.length == MAC_BYTES
                && (macBytes[0] & GROUP_BIT) == 0;
        State state = !usable ? State.UNRESOLVED : nud == NUD_STALE ? State.STALE : State.CURRENT;
        return attributes
                .address(NDA_DST)
                .map(address -> new Neighbour(message.u32(4), address, state, bits(macBytes)));
    }

    /** Makes the kernel act as if it had a packet for the address. */
    static Request solicit(int linkIndex, InetAddress address) {
        return new Request()
                .u8(Request.family(address), 0, 0, 0)
                .u32(linkIndex)
                .u16(0)
                .u8(NTF_USE, 0)
                .attribute(NDA_DST, address);
    }

    private static long bits(byte[] mac) {
        long bits = 0;
        for (byte octet : mac) {
            bits = bits << Byte.SIZE | (octet & 0xFF);
        }
        return bits;
    }
}
