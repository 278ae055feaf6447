package io.espalier.igmp;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import java.nio.ByteBuffer;

/** What reading and writing messages have in common. */
final class Wire {
    static final int ETHERNET_HEADER = 14;
    static final int IGMP = 2;
    static final int HOP_BY_HOP = 0;
    static final int ICMPV6 = 58;
    static final int IGMP_QUERY = 0x11;
    static final int MLD_QUERY = 130;
    static final int ROUTER_ALERT_V6 = 5;
    static final int SUPPRESS = 0x08;
    static final int ROBUSTNESS_MASK = 0x07;
    static final int ALL_ONES = 0xFFFF;
    static final IpPrefix LINK_LOCAL = IpPrefix.parse("fe80::/10");

    private Wire() {}

    /** The one's complement sum of the remaining bytes and a start. It is all ones where a checksum is right. */
    static int sum(ByteBuffer bytes, long start) {
        long sum = start;
        for (int at = bytes.position(); at < bytes.limit(); at++) {
            sum += Byte.toUnsignedLong(bytes.get(at)) << ((at - bytes.position()) % 2 == 0 ? Byte.SIZE : 0);
        }
        while (sum > ALL_ONES) {
            sum = (sum & ALL_ONES) + (sum >>> Short.SIZE);
        }
        return (int) sum;
    }

    /** The sum of ICMPv6's pseudo-header (RFC 8200 §8.1). */
    static int pseudoHeader(IpAddress source, IpAddress destination, int length) {
        return sum(ByteBuffer.wrap(source.toBytes()), sum(ByteBuffer.wrap(destination.toBytes()), length + ICMPV6));
    }

    /** The value of a time code (RFC 3376 §4.1.1, RFC 3810 §5.1.3), which has 4 or 12 bits of mantissa. */
    static long fromCode(int code, int mantissaBits) {
        int one = 1 << mantissaBits;
        return code < one << 3 ? code : (long) ((code & (one - 1)) | one) << (((code >>> mantissaBits) & 7) + 3);
    }

    /** The reverse of {@link #fromCode}, rounded up, for a value that a code can hold. */
    static int toCode(long value, int mantissaBits) {
        int code = (int) Math.min(value, 1 << (mantissaBits + 3));
        while (fromCode(code, mantissaBits) < value) {
            code++;
        }
        return code;
    }
}
