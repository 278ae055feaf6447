package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * MULTICAST_NOTIFY: an error for a router that is not adjacent (draft-yasukawa-mpls-rsvp-multicast-01 §3.8).
 *
 * <pre>
 * | an ERROR_SPEC object, with its header |      C-Types 1 to 3
 * </pre>
 */
public record MulticastNotify(Kind kind, ErrorSpec error) implements RsvpObject {
    /** What has failed. */
    public enum Kind {
        /** Part of a subtree; for the ingress. */
        MULTICAST_ERR(1),
        JOIN_ERR(2),
        LEAVE_ERR(3);

        private final int cType;

        Kind(int cType) {
            this.cType = cType;
        }
    }

    static @Nullable MulticastNotify read(int cType, WireReader in) throws MalformedMessageException {
        for (Kind kind : Kind.values()) {
            if (kind.cType == cType) {
                return new MulticastNotify(kind, readError(in));
            }
        }
        return null;
    }

    private static ErrorSpec readError(WireReader outer) throws MalformedMessageException {
        WireReader in = outer.part(outer.peekWord() >>> Short.SIZE, DecodeError.BAD_OBJECT_LENGTH);
        ErrorSpec error = in.skip(2).u8() == ObjectClass.ERROR_SPEC.number ? ErrorSpec.read(in.u8(), in) : null;
        if (error == null) {
            throw in.malformed(DecodeError.BAD_NOTICE);
        }
        return in.finish(error);
    }

    @Override
    public int classNum() {
        return ObjectClass.MULTICAST_NOTIFY.number;
    }

    @Override
    public int cType() {
        return kind.cType;
    }

    @Override
    public int contentsLength() {
        return error.length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        error.writeTo(out);
    }
}
