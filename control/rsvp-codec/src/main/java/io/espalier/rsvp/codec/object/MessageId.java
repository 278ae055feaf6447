package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * MESSAGE_ID: names a message, so that it can be acknowledged and refreshed in summary (RFC 2961 §4.2).
 *
 * <pre>
 * | reserved (7) | ACK_Desired (1) | Epoch (24) | Message_Identifier (32) |      C-Type 1
 * </pre>
 */
public record MessageId(boolean ackDesired, int epoch, int identifier) implements RsvpObject {
    public MessageId {
        Fields.requireUnsigned("an epoch", epoch, 24);
    }

    static MessageId read(WireReader in) throws MalformedMessageException {
        return new MessageId((in.u8() & 1) != 0, in.u24(), in.word());
    }

    @Override
    public int classNum() {
        return ObjectClass.MESSAGE_ID.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return 8;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt((ackDesired ? 1 << 24 : 0) | epoch).putInt(identifier);
    }
}
