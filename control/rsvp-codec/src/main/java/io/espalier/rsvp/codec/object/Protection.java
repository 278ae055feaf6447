package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * PROTECTION: the kinds of link protection that the LSP accepts; none set means any (RFC 3473 §6.1).
 *
 * <pre>
 * | S (1) | reserved (25) | Link Flags (6) |      C-Type 1
 * </pre>
 */
public record Protection(boolean secondary, int linkFlags) implements RsvpObject {
    public static final int UNPROTECTED = 0x02;

    public Protection {
        Fields.requireUnsigned("link flags", linkFlags, 6);
    }

    static Protection read(WireReader in) throws MalformedMessageException {
        int word = in.word();
        return new Protection(word >>> 31 != 0, word & 0x3F);
    }

    @Override
    public int classNum() {
        return ObjectClass.PROTECTION.number;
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
        out.putInt((secondary ? 1 << 31 : 0) | linkFlags);
    }
}
