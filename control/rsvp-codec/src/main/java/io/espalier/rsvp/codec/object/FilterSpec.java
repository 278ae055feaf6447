package io.espalier.rsvp.codec.object;

import java.nio.ByteBuffer;

/** FILTER_SPEC: the sender that a reservation is for. See {@link Sender} for the layouts. */
public record FilterSpec(Sender sender) implements RsvpObject {

    @Override
    public int classNum() {
        return ObjectClass.FILTER_SPEC.number;
    }

    @Override
    public int cType() {
        return sender.cType();
    }

    @Override
    public int contentsLength() {
        return sender.length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        sender.writeTo(out);
    }
}
