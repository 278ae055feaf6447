package io.espalier.rsvp.codec.object;

import java.nio.ByteBuffer;

/**
 * ADMIN_STATUS: the administrative state of an LSP (RFC 3473 §7.1). Bits defined since then are kept.
 *
 * <pre>
 * | R (1) | others (28) | T (1) | A (1) | D (1) |      C-Type 1
 * </pre>
 */
public record AdminStatus(int bits) implements RsvpObject {
    public static final int REFLECT = 1 << 31;
    public static final int TESTING = 0x04;
    public static final int ADMINISTRATIVELY_DOWN = 0x02;
    public static final int DELETION_IN_PROGRESS = 0x01;

    public boolean has(int bit) {
        return (bits & bit) != 0;
    }

    @Override
    public int classNum() {
        return ObjectClass.ADMIN_STATUS.number;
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
