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
    private static final int BITS_PER_SECOND = 8;
    private static final int BURST_BYTES = 16;
    private static final int REFUSED = 24;

    /** Fine enough to time a small packet at 400 Gbit/s. */
    private static final int TICKS_PER_NS = 256;

    private static final long MAX_TICKS = 1L << 60;
    private static final long MIN_DEFAULT_BURST_BYTES = 32 * 1024;
    private static final int DEFAULT_BURSTS_PER_SECOND = 10;

    private Policer() {}

    /** Sets it up, going on from where an earlier one stood if that address is not zero. */
    static void write(long policer, long bitsPerSecond, long burstBytes, long earlier) {
        putLong(policer + BITS_PER_SECOND, bitsPerSecond);
        putLong(policer + BURST_BYTES, burstBytes);
        boolean sameRate = earlier != 0 && bitsPerSecond(earlier) == bitsPerSecond;
        putLong(policer + FULL_AT, sameRate ? getLong(earlier + FULL_AT) : System.nanoTime() * TICKS_PER_NS);
        putLong(policer + REFUSED, earlier == 0 ? 0 : refused(earlier));
    }

    static boolean admit(long policer, int bytes, long nowNs) {
        long now = nowNs * TICKS_PER_NS;
        double ticksPerByte = 1e9 * TICKS_PER_NS * Byte.SIZE / bitsPerSecond(policer);
        long depthBytes = burstBytes(policer) > 0
                ? burstBytes(policer)
                : Math.max(MIN_DEFAULT_BURST_BYTES, bitsPerSecond(policer) / Byte.SIZE / DEFAULT_BURSTS_PER_SECOND);
        long depth = Math.min(MAX_TICKS, (long) (depthBytes * ticksPerByte));
        long cost = (long) (bytes * ticksPerByte);
        while (true) {
            long fullAt = getLongVolatile(null, policer + FULL_AT);
            long owed = Math.max(0, fullAt - now) + cost;
            if (owed > depth) {
                getAndAddLong(null, policer + REFUSED, 1);
                return false;
            }
            if (compareAndSetLong(null, policer + FULL_AT, fullAt, now + owed)) {
                return true;
            }
        }
    }

    static long bitsPerSecond(long policer) {
        return getLong(policer + BITS_PER_SECOND);
    }

    static long burstBytes(long policer) {
        return getLong(policer + BURST_BYTES);
    }

    static long refused(long policer) {
        return getLongVolatile(null, policer + REFUSED);
    }
}
