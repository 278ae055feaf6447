package io.espalier.rsvp.codec;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A message whose objects are bytes already, and whose flags are left to its sending. It is the form in which to keep a
 * message: one array, where the objects of a Path are some forty values.
 */
public final class EncodedMessage {
    private final MessageType type;
    private final int sendTtl;
    private final byte[] objects;

    private EncodedMessage(MessageType type, int sendTtl, byte[] objects) {
        this.type = type;
        this.sendTtl = sendTtl;
        this.objects = objects;
    }

    public static EncodedMessage of(RsvpMessage message) {
        ByteBuffer out = ByteBuffer.allocate(Encodable.totalLength(message.objects()));
        Encodable.writeAll(message.objects(), out);
        return new EncodedMessage(message.type(), message.sendTtl(), out.array());
    }

    public MessageType type() {
        return type;
    }

    public int sendTtl() {
        return sendTtl;
    }

    /** The bytes on the wire, with the common header. */
    public int length() {
        return RsvpPacket.HEADER_LENGTH + objects.length;
    }

    /** This message with one more object before the others. */
    public EncodedMessage startingWith(RsvpObject first) {
        ByteBuffer out = ByteBuffer.allocate(first.length() + objects.length);
        first.writeTo(out);
        return new EncodedMessage(type, sendTtl, out.put(objects).array());
    }

    public RsvpMessage decode() {
        try {
            return new RsvpMessage(type, 0, sendTtl, new WireReader(ByteBuffer.wrap(objects)).all(RsvpObject::read));
        } catch (MalformedMessageException e) {
            throw new IllegalStateException("the codec cannot read a " + type + " that it wrote", e);
        }
    }

    void writeObjects(ByteBuffer out) {
        out.put(objects);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EncodedMessage that
                && type == that.type
                && sendTtl == that.sendTtl
                && Arrays.equals(objects, that.objects);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(objects);
    }
}
