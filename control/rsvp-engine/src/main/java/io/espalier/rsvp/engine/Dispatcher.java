package io.espalier.rsvp.engine;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.Bundle;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Interceptor;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes datagrams, finds out who sent each message, and hands it to the part of the engine that acts on its type. */
final class Dispatcher {
    private final Node node;
    private final Neighbors neighbors;
    private final Map<MessageType, Handler> handlers = new EnumMap<>(MessageType.class);
    private @Nullable Interceptor interceptor;

    /** A message, with where it came from. */
    record Received(Link link, Neighbor from, IncomingDatagram datagram, RsvpMessage message) {
        @Nullable
        MessageId id() {
            return Parts.find(message.objects(), MessageId.class);
        }
    }

    /** Acts on a message, or throws {@link InvalidMessageException} before it has changed anything. */
    interface Handler {
        void handle(Received received);
    }

    Dispatcher(Node node, Neighbors neighbors) {
        this.node = node;
        this.neighbors = neighbors;
    }

    void on(MessageType type, Handler handler) {
        handlers.put(type, handler);
    }

    void intercept(@Nullable Interceptor newInterceptor) {
        interceptor = newInterceptor;
    }

    void receive(IncomingDatagram datagram) {
        Link link = node.link(datagram.interfaceName());
        if (link == null || !link.isUp()) {
            drop(Counter.DROPPED_NO_RSVP_INTERFACE);
            return;
        }
        RsvpPacket packet;
        try {
            packet = RsvpCodec.decode(datagram.payload());
        } catch (MalformedMessageException e) {
            drop(
                    e.error() == DecodeError.UNKNOWN_MESSAGE_TYPE
                            ? Counter.DROPPED_UNSUPPORTED
                            : Counter.DROPPED_MALFORMED);
            return;
        }
        for (RsvpMessage message : packet.messages()) {
            node.count(Counter.MESSAGES_RECEIVED);
            try {
                dispatch(link, datagram, packet instanceof Bundle ? message.withFlags(packet.flags()) : message);
            } catch (InvalidMessageException e) {
                node.count(Counter.DROPPED_MALFORMED);
            }
        }
    }

    private void drop(Counter reason) {
        node.count(Counter.MESSAGES_RECEIVED);
        node.count(reason);
    }

    private void dispatch(Link link, IncomingDatagram datagram, RsvpMessage message) {
        RsvpHop hop = Parts.find(message.objects(), RsvpHop.class);
        IpAddress sender = hop != null ? hop.address() : datagram.source();
        if (sender.isMulticast() || sender.isUnspecified() || node.isLocal(sender)) {
            node.count(Counter.DROPPED_MALFORMED);
            return;
        }

        boolean routed = isRouted(link, datagram, message, hop);
        Neighbor from = neighbors.sender(link, sender, routed && !link.reaches(sender));
        if (interceptor != null && from != null && interceptor.takes(link, from, message)) {
            from.received(message);
        } else {
            handle(link, from, datagram, message);
        }
    }

    private void handle(Link link, @Nullable Neighbor from, IncomingDatagram datagram, RsvpMessage message) {
        Handler handler = handlers.get(message.type());
        RsvpError objection = objection(message);
        if (from == null || handler == null || objection != null) {
            if (from != null && objection != null && Parts.find(message.objects(), RsvpHop.class) != null) {
                reject(from, message, objection);
            }
            node.count(Counter.DROPPED_UNSUPPORTED);
            return;
        }
        handler.handle(new Received(link, from, datagram, message));
        // RFC 2961 §4.5: only a valid message is acknowledged.
        from.received(message);
    }

    /** Whether a sender that is not on the link's networks must be answered by IP routing, and not over the link. */
    private boolean isRouted(Link link, IncomingDatagram datagram, RsvpMessage message, @Nullable RsvpHop hop) {
        MessageType type = message.type();
        if (hop != null && !hop.interfaceId().isEmpty()) {
            return true; // The far end of a segment.
        }
        if (type == MessageType.HELLO || type == MessageType.SREFRESH) {
            IpAddress source = datagram.source();
            if (link.addressFor(source) != null && !neighbors.knows(link, source)) {
                return true;
            }
        }
        return type.isRouted() || (type != MessageType.PATH && datagram.ttl() < message.sendTtl());
    }

    /** RFC 2205 §3.10. To a router without P2MP, a P2MP session is an unknown C-Type (RFC 4875 §16). */
    private @Nullable RsvpError objection(RsvpMessage message) {
        for (RsvpObject object : message.objects()) {
            if (object instanceof UnknownObject unknown && unknown.disposition() == UnknownObject.Disposition.REJECT) {
                return unknown.error();
            }
            boolean refusesP2mp = object instanceof Session.P2mp
                    && message.type() == MessageType.PATH
                    && !node.options().p2mp();
            if (refusesP2mp || object instanceof Session.Udp) {
                return new RsvpError(RsvpError.UNKNOWN_OBJECT_C_TYPE, object.classNum() << Byte.SIZE | object.cType());
            }
        }
        return null;
    }

    private void reject(Neighbor from, RsvpMessage message, RsvpError error) {
        // An error is never answered with an error, so no two routers can keep each other busy.
        if (message.type() == MessageType.PATH || message.type() == MessageType.RESV) {
            ErrorSpec spec = new ErrorSpec(node.routerAddress(from.address().family()), 0, error);
            from.send(Echoes.rejection(message, new RsvpHop(from.localAddress(), from.handle()), spec));
        }
    }
}
