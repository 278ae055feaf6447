package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import java.util.List;

/**
 * A message that a router put on a wire.
 *
 * @param to the next router on the wire, which need not be the one that the message is for
 */
public record Sent(long atNs, Router from, Router to, OutgoingDatagram datagram, boolean bundled, RsvpMessage message) {
    public MessageType type() {
        return message.type();
    }

    /** The first object of a kind, which must be there. */
    public <T extends RsvpObject> T get(Class<T> kind) {
        return message.first(kind)
                .orElseThrow(() -> new AssertionError("no " + kind.getSimpleName() + " in " + message));
    }

    public boolean has(Class<? extends RsvpObject> kind) {
        return message.first(kind).isPresent();
    }

    public List<IpAddress> leaves() {
        return message.all(S2lSubLsp.class).stream().map(S2lSubLsp::destination).toList();
    }

    /** The SENDER_TEMPLATE, or else the first FILTER_SPEC. */
    public Sender.P2mp sender() {
        return (Sender.P2mp) message.first(SenderTemplate.class)
                .map(SenderTemplate::sender)
                .orElseGet(() -> get(FilterSpec.class).sender());
    }

    public RsvpError error() {
        return get(ErrorSpec.class).error();
    }
}
