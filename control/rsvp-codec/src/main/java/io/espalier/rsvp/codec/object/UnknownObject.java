package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.Octets;
import java.nio.ByteBuffer;

/** An object of a class or form that the codec does not know, kept as it came. */
public record UnknownObject(int classNum, int cType, Octets contents) implements RsvpObject {
    private static final int NULL_CLASS = 0;

    /** What RFC 2205 §3.10 has a router do with an object that it does not know. */
    public enum Disposition {
        /** Refuse the whole message, with {@link UnknownObject#error()}. */
        REJECT,
        /** Act as if the object were not there. */
        IGNORE,
        /** Pass the object on, unchanged, in the messages that result from this one. */
        FORWARD
    }

    public UnknownObject {
        Fields.requireUnsigned("a Class-Num", classNum, 8);
        Fields.requireUnsigned("a C-Type", cType, 8);
        Fields.requireWholeWords("an object", contents.length());
    }

    public Disposition disposition() {
        if (classNum == NULL_CLASS) {
            return Disposition.IGNORE; // RFC 2205 §3.1.2: a NULL object may appear anywhere.
        }
        if (ObjectClass.isKnown(classNum) || (classNum & 0x80) == 0) {
            return Disposition.REJECT;
        }
        return (classNum & 0x40) == 0 ? Disposition.IGNORE : Disposition.FORWARD;
    }

    /** The error with which to reject a message for holding this object. */
    public RsvpError error() {
        int code = ObjectClass.isKnown(classNum) ? RsvpError.UNKNOWN_OBJECT_C_TYPE : RsvpError.UNKNOWN_OBJECT_CLASS;
        return new RsvpError(code, classNum << Byte.SIZE | cType);
    }

    @Override
    public int contentsLength() {
        return contents.length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        contents.writeTo(out);
    }
}
