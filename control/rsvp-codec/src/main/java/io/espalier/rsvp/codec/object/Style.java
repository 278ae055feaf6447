package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import java.nio.ByteBuffer;

/**
 * STYLE: whether the senders of a session share a reservation (RFC 2205 §A.7).
 *
 * <pre>
 * | reserved (8) | Option Vector (24) |      C-Type 1
 * </pre>
 */
public record Style(int optionVector) implements RsvpObject {
    public static final Style FIXED_FILTER = new Style(0b01010);
    public static final Style SHARED_EXPLICIT = new Style(0b10010);
    public static final Style WILDCARD_FILTER = new Style(0b10001);

    public Style {
        Fields.requireUnsigned("an option vector", optionVector, 24);
    }

    @Override
    public int classNum() {
        return ObjectClass.STYLE.number;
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
        out.putInt(optionVector);
    }
}
