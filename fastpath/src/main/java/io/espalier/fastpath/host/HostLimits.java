package io.espalier.fastpath.host;

import io.espalier.shm.command.Limits;

/** One worker's token bucket for each port and {@link HostClass}, kept as the time at which it will be full again. */
@SuppressWarnings("EnumOrdinal") // Ordinals are offsets within this process only.
public final class HostLimits {
    /** A longer frame counts as several, so that a bucket also bounds the bytes that one port puts in a queue. */
    private static final int FRAME_BYTES = 512;

    private static final long SECOND_NS = 1_000_000_000;
    private static final long DEPTH_NS = SECOND_NS / 10;
    private static final int CLASSES = HostClass.values().length;

    private final long[] fullAtNs = new long[Limits.MAX_PORTS * CLASSES];

    public boolean admit(int port, HostClass kind, int length, long nowNs) {
        int bucket = port * CLASSES + kind.ordinal();
        long owedNs = fullAtNs[bucket] - nowNs;
        // A bucket that was never used may hold any time.
        owedNs = owedNs < 0 || owedNs > DEPTH_NS ? 0 : owedNs;
        owedNs += (length + FRAME_BYTES - 1) / FRAME_BYTES * (SECOND_NS / kind.framesPerSecond);
        if (owedNs > DEPTH_NS) {
            return false;
        }
        fullAtNs[bucket] = nowNs + owedNs;
        return true;
    }
}
