package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * LABEL: the label that the sender of a Resv wants to receive (RFC 3209 §4.1, RFC 3473 §2.3). A generalized label of
 * any other size is not for a packet link, and is decoded as an {@link UnknownObject}.
 *
 * <pre>
 * | Label (32) |      C-Type 1, or 2 if generalized
 * </pre>
 */
public record Label(int value, boolean generalized) implements RsvpObject {
    public static final int IPV4_EXPLICIT_NULL = 0;
    public static final int IPV6_EXPLICIT_NULL = 2;
    public static final int IMPLICIT_NULL = 3;
    public static final int FIRST_UNRESERVED = 16;
    public static final int MAX = 0xFFFFF;

    public Label(int value) {
        this(value, false);
    }

    static @Nullable Label read(int cType, WireReader in) throws MalformedMessageException {
        return cType == 1 || (cType == 2 && in.remaining() == 4) ? new Label(in.word(), cType == 2) : null;
    }

    @Override
    public int classNum() {
        return ObjectClass.LABEL.number;
    }

    @Override
    public int cType() {
        return generalized ? 2 : 1;
    }

    @Override
    public int contentsLength() {
        return 4;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt(value);
    }
}
