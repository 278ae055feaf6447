package io.espalier.rsvp.codec.object;

import java.nio.ByteBuffer;

/**
 * TIME_VALUES: how often the sender will refresh this state (RFC 2205 §A.4).
 *
 * <pre>
 * | Refresh Period in milliseconds (32) |      C-Type 1
 * </pre>
 */
public record TimeValues(long refreshPeriodMs) implements RsvpObject {
    public TimeValues {
        if (refreshPeriodMs >>> Integer.SIZE != 0) {
            throw new IllegalArgumentException("a refresh period of " + refreshPeriodMs + " ms does not fit 32 bits");
        }
    }

    @Override
    public int classNum() {
        return ObjectClass.TIME_VALUES.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return 4;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt((int) refreshPeriodMs);
    }
}
