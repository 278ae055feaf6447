package io.espalier.rsvp.codec;

import io.espalier.rsvp.codec.wire.Fields;
import java.util.List;

/** Several whole messages behind one more common header (RFC 2961 §3). */
public record Bundle(int flags, int sendTtl, List<RsvpMessage> messages) implements RsvpPacket {
    static final int MESSAGE_TYPE = 12;

    public Bundle {
        Fields.requireUnsigned("a Bundle's flags", flags, 4);
        Fields.requireUnsigned("Send_TTL", sendTtl, 8);
        messages = List.copyOf(messages);
        if (messages.isEmpty()) {
            throw new IllegalArgumentException("a Bundle must hold at least one message");
        }
    }

    @Override
    public int length() {
        return HEADER_LENGTH + messages.stream().mapToInt(RsvpMessage::length).sum();
    }
}
