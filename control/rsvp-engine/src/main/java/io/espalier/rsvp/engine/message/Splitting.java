package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.wire.Encodable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Spreads a list of leaves over as few messages as will hold it, for the messages that leave no state behind. */
final class Splitting {
    private Splitting() {}

    /** @param descriptors for each leaf, its S2L_SUB_LSP and then what may be left out if it does not fit */
    static List<RsvpMessage> split(
            MessageType type,
            List<RsvpObject> head,
            List<List<RsvpObject>> descriptors,
            List<RsvpObject> trailer,
            int room) {
        int space = room - RsvpPacket.HEADER_LENGTH - Encodable.totalLength(head) - Encodable.totalLength(trailer);
        List<RsvpMessage> messages = new ArrayList<>();
        List<RsvpObject> body = new ArrayList<>();
        int used = 0;
        for (List<RsvpObject> whole : descriptors) {
            List<RsvpObject> descriptor = Encodable.totalLength(whole) <= space ? whole : whole.subList(0, 1);
            int length = Encodable.totalLength(descriptor);
            if (used > 0 && used + length > space) {
                messages.add(join(type, head, body, trailer));
                body.clear();
                used = 0;
            }
            body.addAll(descriptor);
            used += length;
        }
        messages.add(join(type, head, body, trailer));
        return messages;
    }

    private static RsvpMessage join(
            MessageType type, List<RsvpObject> head, List<RsvpObject> body, List<RsvpObject> trailer) {
        return RsvpMessage.of(
                type, Stream.of(head, body, trailer).flatMap(List::stream).toList());
    }
}
