package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.Octets;
import java.nio.ByteBuffer;

/** POLICY_DATA: opaque to RSVP, and passed on by a router that has no policy control (RFC 2205 §A.13). */
public record PolicyData(Octets contents) implements RsvpObject {
    public PolicyData {
        Fields.requireWholeWords("policy data", contents.length());
    }

    @Override
    public int classNum() {
        return ObjectClass.POLICY_DATA.number;
    }

    @Override
    public int cType() {
        return 1;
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
