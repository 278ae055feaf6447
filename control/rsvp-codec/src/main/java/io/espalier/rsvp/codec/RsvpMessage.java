package io.espalier.rsvp.codec;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Fields;
import java.util.List;
import java.util.Optional;

/** One RSVP message: the fields of its common header, and its objects in the order of the wire. */
public record RsvpMessage(MessageType type, int flags, int sendTtl, List<RsvpObject> objects) implements RsvpPacket {
    private static final int DEFAULT_SEND_TTL = 255;

    public RsvpMessage {
        Fields.requireUnsigned("a message's flags", flags, 4);
        Fields.requireUnsigned("Send_TTL", sendTtl, 8);
        objects = List.copyOf(objects);
    }

    /** A message with no flags and a Send_TTL of 255. */
    public static RsvpMessage of(MessageType type, List<? extends RsvpObject> objects) {
        return new RsvpMessage(type, 0, DEFAULT_SEND_TTL, List.copyOf(objects));
    }

    public static RsvpMessage of(MessageType type, RsvpObject... objects) {
        return of(type, List.of(objects));
    }

    public <T extends RsvpObject> Optional<T> first(Class<T> kind) {
        for (RsvpObject object : objects) {
            if (kind.isInstance(object)) {
                return Optional.of(kind.cast(object));
            }
        }
        return Optional.empty();
    }

    public <T extends RsvpObject> List<T> all(Class<T> kind) {
        return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public RsvpMessage withFlags(int newFlags) {
        return new RsvpMessage(type, newFlags, sendTtl, objects);
    }

    public RsvpMessage withObjects(List<? extends RsvpObject> newObjects) {
        return new RsvpMessage(type, flags, sendTtl, List.copyOf(newObjects));
    }

    @Override
    public int length() {
        return HEADER_LENGTH + Encodable.totalLength(objects);
    }

    @Override
    public List<RsvpMessage> messages() {
        return List.of(this);
    }
}
