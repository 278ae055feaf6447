package io.espalier.benchmarks.traffic.stream;

import static org.agrona.UnsafeApi.getByte;
import static org.agrona.UnsafeApi.getLong;

import io.espalier.fastpath.frame.Ip;

/** One's complement sums, eight bytes at a time (RFC 1071 §2), since every byte of every copy is checked. */
final class Sums {
    static final int UDP = 17;

    private Sums() {}

    static int of(long address, int length) {
        long sum = 0;
        int at = 0;
        for (; at <= length - Long.BYTES; at += Long.BYTES) {
            long word = getLong(address + at);
            sum += (word >>> 32) + (word & 0xFFFF_FFFFL);
        }
        for (; at < length; at++) {
            sum += (getByte(address + at) & 0xFFL) << ((at & 1) * Byte.SIZE);
        }
        return Character.reverseBytes((char) fold(sum));
    }

    /** Of a datagram with its pseudo-header. It is all ones if the checksum is right. */
    static int ofUdp(long ip, long udp, int length) {
        long addresses = Ip.isV4(ip) ? of(ip + 12, 8) : of(ip + 8, 32);
        return fold(addresses + UDP + length + of(udp, length));
    }

    static int fold(long sum) {
        long once = (sum & 0xFFFF) + (sum >>> 16 & 0xFFFF) + (sum >>> 32);
        long twice = (once & 0xFFFF) + (once >>> 16);
        return (int) ((twice & 0xFFFF) + (twice >>> 16));
    }
}
