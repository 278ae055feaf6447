package io.espalier.benchmarks.traffic.stream;

import io.espalier.fastpath.frame.Bytes;

/**
 * The start of a test frame's UDP payload.
 *
 * <pre>
 * | trial (16) | number (48) | time sent, in units of 8 ns (32) | balance (16) |
 * </pre>
 *
 * The balance gives every stamp the same one's complement sum. So a UDP checksum is computed once for a whole stream,
 * and the sum tells a stamp from other bytes.
 */
public final class Stamp {
    static final int BYTES = 14;

    /** The low byte is the version of this layout. */
    private static final int SUM = 0xE501;

    private static final int TIME_SHIFT = 3;
    private static final int NUMBER_BITS = 48;

    private Stamp() {}

    public static int trial(long stamp) {
        return Bytes.u16(stamp);
    }

    /** Frames are numbered from zero, across all the streams of a trial. */
    public static long number(long stamp) {
        return Bytes.u64(stamp) & ((1L << NUMBER_BITS) - 1);
    }

    /** The time since it was sent, which is right up to 34 s. */
    public static long ageNs(long stamp, long nowNs) {
        return Integer.toUnsignedLong((int) (nowNs >> TIME_SHIFT) - Bytes.u32(stamp + 8)) << TIME_SHIFT;
    }

    static void write(long stamp, int trial, long number, long nowNs) {
        int high = trial << 16 | (int) (number >>> 32);
        int time = (int) (nowNs >> TIME_SHIFT);
        Bytes.putU32(stamp, high);
        Bytes.putU32(stamp + 4, (int) number);
        Bytes.putU32(stamp + 8, time);
        long sum = Integer.toUnsignedLong(high) + (number & 0xFFFF_FFFFL) + Integer.toUnsignedLong(time);
        Bytes.putU16(stamp + 12, Sums.fold(SUM + 0xFFFF - Sums.fold(sum)));
    }

    static boolean isAt(long address) {
        return Sums.of(address, BYTES) == SUM;
    }
}
