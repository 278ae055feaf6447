package io.espalier.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.espalier.journal.Message;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/**
 * One RSVP packet from the journal.
 *
 * @param packet the IP packet, in base 64
 */
public record MessageView(
        String time,
        String direction,
        @JsonProperty("interface") String port,
        String packet) {
    public static MessageView of(Message message) {
        return new MessageView(
                message.time().toString(),
                message.sent() ? "sent" : "received",
                message.interfaceName(),
                StandardCharsets.US_ASCII
                        .decode(Base64.getEncoder().encode(message.packet().duplicate()))
                        .toString());
    }
}
