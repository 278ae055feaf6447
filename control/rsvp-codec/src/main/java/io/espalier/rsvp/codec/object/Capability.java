package io.espalier.rsvp.codec.object;

import java.nio.ByteBuffer;

/**
 * CAPABILITY: says in a Hello what its sender does with RecoveryPath messages (RFC 5063 §4.2).
 *
 * <pre>
 * | others (29) | T (1) | R (1) | S (1) |      C-Type 1
 * </pre>
 */
public record Capability(int bits) implements RsvpObject {
    public static final int SENDS_RECOVERY_PATHS = 0x04;
    public static final int WANTS_RECOVERY_PATHS = 0x02;

    public boolean has(int bit) {
        return (bits & bit) != 0;
    }

    @Override
    public int classNum() {
        return ObjectClass.CAPABILITY.number;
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
        out.putInt(bits);
    }
}
