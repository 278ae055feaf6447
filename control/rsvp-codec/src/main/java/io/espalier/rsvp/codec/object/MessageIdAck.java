package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * MESSAGE_ID_ACK: a message has arrived (RFC 2961 §4.3). As MESSAGE_ID_NACK: a summary refresh named state that the
 * receiver does not have (§5.4).
 *
 * <pre>
 * | reserved (8) | Epoch (24) | Message_Identifier (32) |      C-Type 1, or 2 for a NACK
 * </pre>
 */
public record MessageIdAck(boolean nack, int epoch, int identifier) implements RsvpObject {
    public MessageIdAck {
        Fields.requireUnsigned("an epoch", epoch, 24);
    }

    static @Nullable MessageIdAck read(int cType, WireReader in) throws MalformedMessageException {
        return cType == 1 || cType == 2
                ? new MessageIdAck(cType == 2, in.skip(1).u24(), in.word())
                : null;
    }

    @Override
    public int classNum() {
        return ObjectClass.MESSAGE_ID_ACK.number;
    }

    @Override
    public int cType() {
        return nack ? 2 : 1;
    }

    @Override
    public int contentsLength() {
        return 8;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt(epoch).putInt(identifier);
    }
}
