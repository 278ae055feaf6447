package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.compareAndSetLong;
import static org.agrona.UnsafeApi.getAndAddLong;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getLongVolatile;
import static org.agrona.UnsafeApi.putLong;

/** A token bucket, kept in cold bytes as the time at which it will be full again. Any number of workers may share it. */
final class Policer {
    static final int BYTES = 32;

    private static final int FULL_AT = 0;
    private static final int TICKS_PER_BYTE = 8;
    private static final int DEPTH_TICKS = 16;
    private static final int REFUSED = 24;

    /** Fine enough to time a small packet at 400 Gbit/s. */
    private static final int TICKS_PER_NS = 256;

    private static final long MAX_TICKS = 1L << 60;
    private static final long MIN_DEFAULT_BURST_BYTES = 32 * 1024;
    private static final int DEFAULT_BURSTS_PER_SECOND = 10;

    private Policer() {}

    /** Sets it up, going on from where an earlier one stood if that address is not zero. */
    static void write(long policer, long bitsPerSecond, long burstBytes, long earlier) {
        double ticksPerByte = bitsPerSecond == 0 ? 0 : 1e9 * TICKS_PER_NS * Byte.SIZE / bitsPerSecond;
        long depth = burstBytes > 0
                ? burstBytes
                : Math.max(MIN_DEFAULT_BURST_BYTES, bitsPerSecond / Byte.SIZE / DEFAULT_BURSTS_PER_SECOND);
        putLong(policer + TICKS_PER_BYTE, Double.doubleToRawLongBits(ticksPerByte));
        putLong(policer + DEPTH_TICKS, Math.min(MAX_TICKS, (long) (depth * ticksPerByte)));
        boolean sameRate = earlier != 0 && getLong(earlier + TICKS_PER_BYTE) == getLong(policer + TICKS_PER_BYTE);
        putLong(policer + FULL_AT, sameRate ? getLong(earlier + FULL_AT) : System.nanoTime() * TICKS_PER_NS);
        putLong(policer + REFUSED, earlier == 0 ? 0 : refused(earlier));
    }

    static boolean admit(long policer, int bytes, long nowNs) {
        long now = nowNs * TICKS_PER_NS;
        long cost = (long) (bytes * Double.longBitsToDouble(getLong(policer + TICKS_PER_BYTE)));
        while (true) {
            long fullAt = getLongVolatile(null, policer + FULL_AT);
            long owed = Math.max(0, fullAt - now) + cost;
            if (owed > getLong(policer + DEPTH_TICKS)) {
                getAndAddLong(null, policer + REFUSED, 1);
                return false;
            }
            if (compareAndSetLong(null, policer + FULL_AT, fullAt, now + owed)) {
                return true;
            }
        }
    }

    static long refused(long policer) {
        return getLongVolatile(null, policer + REFUSED);
    }
}
