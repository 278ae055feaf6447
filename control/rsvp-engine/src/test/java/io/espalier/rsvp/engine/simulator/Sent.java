package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

    /** The message with each object of a kind changed. */
    public <T extends RsvpObject> RsvpMessage replacing(Class<T> kind, Function<T, RsvpObject> change) {
        return message.withObjects(message.objects().stream()
                .map(object -> kind.isInstance(object) ? change.apply(kind.cast(object)) : object)
                .toList());
    }

    public RsvpMessage without(Class<?>... kinds) {
        return message.withObjects(message.objects().stream()
                .filter(object -> Arrays.stream(kinds).noneMatch(kind -> kind.isInstance(object)))
                .toList());
    }

    /** The message with more objects at its end. */
    public RsvpMessage with(RsvpObject... more) {
        return message.withObjects(
                Stream.concat(message.objects().stream(), Arrays.stream(more)).toList());
    }

    /** One line of a trace. */
    @Override
    public String toString() {
        List<Object> parts = new ArrayList<>(
                List.of(atNs / 1000 / 1000.0 + " ms", from + ">" + to, type(), "to " + datagram.destination()));
        for (RsvpObject object : message.objects()) {
            Sender sender = object instanceof SenderTemplate template
                    ? template.sender()
                    : object instanceof FilterSpec filter ? filter.sender() : null;
            if (sender instanceof Sender.P2mp tree) {
                parts.add(tree.address() + "#" + tree.lspId() + "/" + tree.subGroupOriginatorId() + "#"
                        + tree.subGroupId());
            } else if (sender != null) {
                parts.add(sender);
            } else if (object instanceof S2lSubLsp leaf) {
                parts.add(leaf.destination());
            } else if (object instanceof ErrorSpec error) {
                parts.add(error.error() + " at " + error.node());
            } else if (object instanceof Label || object instanceof RecoveryLabel || object instanceof Hello) {
                parts.add(object);
            }
        }
        return parts.stream().map(Object::toString).collect(Collectors.joining(" "));
    }

    public RsvpError error() {
        return get(ErrorSpec.class).error();
    }
}
