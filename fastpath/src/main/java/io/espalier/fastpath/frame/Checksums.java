package io.espalier.fastpath.frame;

/** The Internet checksum (RFC 1071). */
public final class Checksums {
    private static final int FRAGMENT_BITS = 0x3FFF;

    private Checksums() {}

    public static boolean headerIsRight(long packet) {
        return !Ip.isV4(packet) || fold(sum(packet, Ip.headerLength(packet))) == 0xFFFF;
    }

    /**
     * Finishes a UDP or TCP checksum that the sender left to an offload, as a veth peer does. Such a packet holds the
     * sum of its pseudo-header. A finished checksum that happens to equal that sum comes out the same again.
     */
    public static void finish(long packet, int length) {
        int protocol = Ip.protocol(packet);
        int start = Ip.headerLength(packet);
        int field = start + (protocol == Ip.UDP ? 6 : 16);

        if ((protocol != Ip.UDP && protocol != Ip.TCP) || isFragment(packet) || length < field + 2) {
            return;
        }
        if (Bytes.u16(packet + field) == fold(pseudoHeader(packet, protocol, length - start))) {
            complete(packet + start, length - start, packet + field, protocol);
        }
    }

    /** Fills in the checksums of a UDP packet in which they are zero. */
    public static void sealUdp(long packet, int length) {
        int start = Ip.headerLength(packet);
        if (Ip.isV4(packet)) {
            Bytes.putU16(packet + 10, ~fold(sum(packet, start)));
        }
        Bytes.putU16(packet + start + 6, fold(pseudoHeader(packet, Ip.UDP, length - start)));
        complete(packet + start, length - start, packet + start + 6, Ip.UDP);
    }

    /** Whether a packet that has passed {@link Ip#isUdpTo} is one whole datagram, with the right checksums. */
    public static boolean isWholeUdp(long packet, int length) {
        int start = Ip.upperOffset(packet, length);
        boolean unchecked = Ip.isV4(packet) && Bytes.u16(packet + start + 6) == 0;
        return headerIsRight(packet)
                && !isFragment(packet)
                && Bytes.u16(packet + start + 4) == length - start
                && (unchecked
                        || fold(pseudoHeader(packet, Ip.UDP, length - start) + sum(packet + start, length - start))
                                == 0xFFFF);
    }

    static int fold(int sum) {
        int once = (sum & 0xFFFF) + (sum >>> 16);
        return (once & 0xFFFF) + (once >>> 16);
    }

    private static void complete(long segment, int length, long field, int protocol) {
        int checksum = ~fold(sum(segment, length)) & 0xFFFF;
        // RFC 768: zero would mean that there is no checksum.
        Bytes.putU16(field, checksum == 0 && protocol == Ip.UDP ? 0xFFFF : checksum);
    }

    private static boolean isFragment(long packet) {
        return Ip.isV4(packet) && (Bytes.u16(packet + 6) & FRAGMENT_BITS) != 0;
    }

    private static int pseudoHeader(long packet, int protocol, int length) {
        return (Ip.isV4(packet) ? sum(packet + 12, 8) : sum(packet + 8, 32)) + protocol + length;
    }

    private static int sum(long address, int length) {
        int sum = (length & 1) == 0 ? 0 : Bytes.u8(address + length - 1) << 8;
        for (int i = 0; i < length - 1; i += 2) {
            sum += Bytes.u16(address + i);
        }
        return sum;
    }
}
