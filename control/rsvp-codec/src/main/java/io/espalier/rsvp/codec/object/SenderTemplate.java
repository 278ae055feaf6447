package io.espalier.rsvp.codec.object;

import java.nio.ByteBuffer;

/** SENDER_TEMPLATE: the sender that a Path, PathTear or PathErr is about. See {@link Sender} for the layouts. */
public record SenderTemplate(Sender sender) implements RsvpObject {

    @Override
    public int classNum() {
        return ObjectClass.SENDER_TEMPLATE.number;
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
