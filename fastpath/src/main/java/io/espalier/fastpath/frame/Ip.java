package io.espalier.fastpath.frame;

import static io.espalier.fastpath.frame.Bytes.u16;
import static io.espalier.fastpath.frame.Bytes.u32;
import static io.espalier.fastpath.frame.Bytes.u64;
import static io.espalier.fastpath.frame.Bytes.u8;
import static org.agrona.UnsafeApi.putByte;

/** IPv4 and IPv6 headers. Only {@link #length} may be given a packet that it has not passed. */
public final class Ip {
    /** What {@link #length} returns for a packet that is cut short. */
    public static final int TRUNCATED = -1;

    /** What {@link #length} returns for something that is not IP. */
    public static final int MALFORMED = -2;

    public static final int TCP = 6;
    public static final int UDP = 17;
    public static final int ICMPV6 = 58;
    public static final int UDP_HEADER = 8;
    public static final int BFD_PORT = 3784;
    public static final int MAX_TTL = 255;

    private static final int V4_HEADER = 20;
    private static final int V6_HEADER = 40;
    private static final int HOP_BY_HOP = 0;
    private static final int IGMP = 2;

    private static final int ECHO_PORT = 3503;

    private Ip() {}

    /** The packet's own length, which leaves out any Ethernet padding, or a negative number. */
    public static int length(long packet, int available) {
        if (available < 1) {
            return TRUNCATED;
        }
        int version = u8(packet) >>> 4;
        if (version != 4 && version != 6) {
            return MALFORMED;
        }
        if (available < (version == 4 ? V4_HEADER : V6_HEADER)) {
            return TRUNCATED;
        }
        int length = version == 4 ? u16(packet + 2) : V6_HEADER + u16(packet + 4);
        if (headerLength(packet) < V4_HEADER || length < headerLength(packet)) {
            return MALFORMED;
        }
        return length > available ? TRUNCATED : length;
    }

    public static boolean isV4(long packet) {
        return u8(packet) >>> 4 == 4;
    }

    public static int ethertype(long packet) {
        return isV4(packet) ? Ethernet.IPV4 : Ethernet.IPV6;
    }

    /** The top three bits of the DSCP. */
    public static int precedence(long packet) {
        return isV4(packet) ? u8(packet + 1) >>> 5 : u8(packet) >>> 1 & 7;
    }

    public static int ttl(long packet) {
        return u8(packet + (isV4(packet) ? 8 : 7));
    }

    /** It touches only the first 12 bytes. */
    public static void setTtl(long packet, int ttl) {
        if (isV4(packet)) {
            // RFC 1624 §3, equation 3.
            int sum = (~u16(packet + 10) & 0xFFFF) + (~u16(packet + 8) & 0xFFFF) + (ttl << 8 | u8(packet + 9));
            Bytes.putU16(packet + 10, ~Checksums.fold(sum));
            putByte(packet + 8, (byte) ttl);
        } else {
            putByte(packet + 7, (byte) ttl);
        }
    }

    /** The first 64 bits of the address. An IPv4 address is the first 32 of them. */
    public static long destinationHigh(long packet) {
        return isV4(packet) ? (long) u32(packet + 16) << 32 : u64(packet + 24);
    }

    public static long destinationLow(long packet) {
        return isV4(packet) ? 0 : u64(packet + 32);
    }

    public static long sourceHigh(long packet) {
        return isV4(packet) ? (long) u32(packet + 12) << 32 : u64(packet + 8);
    }

    public static long sourceLow(long packet) {
        return isV4(packet) ? 0 : u64(packet + 16);
    }

    /** Whether it is for a group that reaches past one link (RFC 5771 §4, RFC 4291 §2.7). */
    public static boolean isRoutedMulticast(long packet) {
        if (isV4(packet)) {
            int group = u32(packet + 16);
            return group >>> 28 == 0xE && group >>> 8 != 0xE00000;
        }
        return u8(packet + 24) == 0xFF && (u8(packet + 25) & 0xF) > 2;
    }

    /** The group's Ethernet address, in wire order (RFC 1112 §6.4, RFC 2464 §7). */
    public static long groupMac(long packet) {
        return Ethernet.wireOrder(
                isV4(packet)
                        ? 0x0100_5E00_0000L | (u32(packet + 16) & 0x7F_FFFF)
                        : 0x3333_0000_0000L | Integer.toUnsignedLong(u32(packet + 36)));
    }

    /** IGMP and MLD, which are sent to the group that they are about but are meant for the router. */
    public static boolean isMembership(long packet, int length) {
        return isV4(packet)
                ? protocol(packet) == IGMP
                : protocol(packet) == HOP_BY_HOP && length > V6_HEADER && u8(packet + V6_HEADER) == ICMPV6;
    }

    /** RFC 8029 §4.3: UDP to port 3503 at a loopback address. */
    public static boolean isEchoRequest(long packet, int length) {
        boolean loopback =
                isV4(packet) ? u8(packet + 16) == 127 : u64(packet + 24) == 0 && u64(packet + 32) >>> 24 == 0xFFFF7F;
        return loopback && isUdpTo(packet, length, ECHO_PORT);
    }

    public static boolean isUdpTo(long packet, int length, int port) {
        int offset = upperOffset(packet, length);
        return upperProtocol(packet, length) == UDP
                && length >= offset + UDP_HEADER
                && u16(packet + offset + 2) == port;
    }

    /** The protocol that follows any hop-by-hop options. */
    public static int upperProtocol(long packet, int length) {
        return hasOptionsHeader(packet, length) ? u8(packet + V6_HEADER) : protocol(packet);
    }

    /** Where that protocol's header starts, which may be past the packet's end. */
    public static int upperOffset(long packet, int length) {
        return headerLength(packet) + (hasOptionsHeader(packet, length) ? (u8(packet + V6_HEADER + 1) + 1) * 8 : 0);
    }

    private static boolean hasOptionsHeader(long packet, int length) {
        return !isV4(packet) && protocol(packet) == HOP_BY_HOP && length >= V6_HEADER + 8;
    }

    static int headerLength(long packet) {
        return isV4(packet) ? (u8(packet) & 0xF) * 4 : V6_HEADER;
    }

    static int protocol(long packet) {
        return u8(packet + (isV4(packet) ? 9 : 6));
    }
}
