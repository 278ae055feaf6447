package io.espalier.benchmarks.traffic.trial;

import java.time.Duration;

/**
 * What to send in one trial.
 *
 * @param punctual whether to give up once the frames are 1% behind their time
 */
public record Offer(int frameBytes, double pps, long count, boolean punctual) {
    /** The preamble and the gap, which a frame also takes on the wire. */
    private static final int WIRE_OVERHEAD = 20;

    private static final double LATENESS = 1.01;

    public static Offer lasting(Duration time, int frameBytes, double pps) {
        return new Offer(frameBytes, pps, Math.max(1, Math.round(pps * time.toMillis() / 1e3)), true);
    }

    public static long wireBits(int frameBytes) {
        return (long) (frameBytes + WIRE_OVERHEAD) * Byte.SIZE;
    }

    long deadlineNs() {
        return punctual ? (long) (count / pps * 1e9 * LATENESS) : Long.MAX_VALUE;
    }
}
