package io.espalier.rsvp.codec.object;

/**
 * The traffic of a sender or a reservation (RFC 2210 §3.1). Rates are in bytes a second and sizes in bytes.
 *
 * <pre>
 * | Rate (float) | Size (float) | Peak Rate (float) | Minimum Policed Unit (32) | Maximum Packet Size (32) |
 * </pre>
 */
public record TokenBucket(float rate, float size, float peakRate, int minimumPolicedUnit, int maximumPacketSize) {
    private static final int SMALLEST_IP_PACKET = 20;

    /** A steady stream that may burst for a second. */
    public static TokenBucket ofBitsPerSecond(long bitsPerSecond, int maximumPacketSize) {
        float rate = (float) bitsPerSecond / Byte.SIZE;
        return new TokenBucket(rate, rate, Float.POSITIVE_INFINITY, SMALLEST_IP_PACKET, maximumPacketSize);
    }

    /** The rate, to the seven digits that the wire keeps. */
    public long bitsPerSecond() {
        return Math.round((double) rate * Byte.SIZE);
    }

    /** False for a negative, infinite or not-a-number rate, which no admission control can book. */
    public boolean hasValidRate() {
        return rate >= 0 && Float.isFinite(rate);
    }

    public TokenBucket withMaximumPacketSize(int bytes) {
        return new TokenBucket(rate, size, peakRate, minimumPolicedUnit, bytes);
    }
}
