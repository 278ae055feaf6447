package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.adminstatus.Reflection;
import io.espalier.rsvp.engine.branching.SingleOutlet;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.drafts.Drafts;
import io.espalier.rsvp.engine.expansion.LooseHops;
import io.espalier.rsvp.engine.forwarding.ForwardingTable;
import io.espalier.rsvp.engine.forwarding.LabelSpace;
import io.espalier.rsvp.engine.gmpls.PacketSwitching;
import io.espalier.rsvp.engine.hello.Hellos;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.integrity.Integrity;
import io.espalier.rsvp.engine.integrity.RequiredAttributes;
import io.espalier.rsvp.engine.join.Joins;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.ResvMessage;
import io.espalier.rsvp.engine.neighbor.DistantAdjacency;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.notification.Confirmations;
import io.espalier.rsvp.engine.notification.Notifications;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.PathReceiver;
import io.espalier.rsvp.engine.remerge.Detection;
import io.espalier.rsvp.engine.remerge.FeederChoice;
import io.espalier.rsvp.engine.remerge.Repair;
import io.espalier.rsvp.engine.resv.ResvErrors;
import io.espalier.rsvp.engine.resv.ResvReceiver;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.segment.SegmentHeads;
import io.espalier.rsvp.engine.segment.SegmentTails;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one place that says which part of the engine takes each type of message, and which extensions are plugged in. */
final class Protocol {
    private final Node node;
    private final Dispatcher dispatcher;
    private final Hellos hellos;
    private final PathReceiver paths;
    private final SegmentHeads segmentHeads;
    private final SegmentTails segmentTails;
    private final Supplier<Drafts> newDrafts;
    private @Nullable Drafts drafts;

    Protocol(
            Trees trees,
            Neighbors neighbors,
            Routing routing,
            Tunnels tunnels,
            LabelSpace labels,
            ForwardingTable table) {
        node = trees.node();
        dispatcher = new Dispatcher(node, neighbors);
        hellos = new Hellos(node, neighbors);
        paths = new PathReceiver(trees);
        ResvReceiver resvs = new ResvReceiver(trees);
        ResvErrors resvErrors = new ResvErrors(trees);

        Notifications notifications = new Notifications(trees, neighbors);
        Confirmations confirmations = new Confirmations(trees);
        segmentHeads = new SegmentHeads(node, neighbors, routing, tunnels);
        segmentTails = new SegmentTails(labels, table);
        newDrafts =
                () -> new Drafts(trees, neighbors, tunnels, (link, from, message) -> admit(link, from, message, null));

        // The order matters. Those that mend a fault come before those that tell of it, and integrity, which gives
        // up, comes last. Objects in a Resv follow it too.
        List.of(
                        new PacketSwitching(),
                        new RequiredAttributes(),
                        new LooseHops(node, routing),
                        segmentHeads,
                        segmentTails,
                        new SingleOutlet(),
                        new Detection(node),
                        new Repair(routing),
                        new FeederChoice(node.timers()),
                        confirmations,
                        notifications,
                        resvErrors,
                        new Reflection(),
                        new Integrity())
                .forEach(trees::extend);

        dispatcher.on(MessageType.PATH, this::path);
        dispatcher.on(MessageType.PATH_TEAR, in -> paths.pathTear(in.from(), in.message(), in.id()));
        dispatcher.on(MessageType.PATH_ERR, in -> PathErrors.receive(trees, in.from(), in.message()));
        dispatcher.on(MessageType.RESV, in -> resvs.resv(in.from(), ResvMessage.of(in.message()), in.id()));
        dispatcher.on(MessageType.RESV_TEAR, in -> resvs.resvTear(in.from(), in.message(), in.id()));
        dispatcher.on(MessageType.RESV_ERR, in -> resvErrors.receive(in.from(), in.message()));
        dispatcher.on(MessageType.RESV_CONF, in -> confirmations.receive(in.message()));
        dispatcher.on(MessageType.NOTIFY, in -> notifications.receive(in.message()));
        dispatcher.on(
                MessageType.HELLO,
                in -> hellos.receive(
                        in.from(), in.destination(), Parts.require(in.message().objects(), Hello.class)));
        // These two hold nothing but what the neighbour's delivery reads from every message.
        dispatcher.on(MessageType.ACK, in -> {});
        dispatcher.on(MessageType.SREFRESH, in -> {});
    }

    /** Hands Join, Leave and their notices to those who know them. */
    void plugIn(Joins joins) {
        for (MessageType type : List.of(MessageType.JOIN, MessageType.LEAVE, MessageType.MULTICAST_NOTIFY)) {
            dispatcher.on(type, in -> joins.receive(in.link(), in.from().address(), in.message()));
        }
    }

    void configure(EngineConfig config) {
        hellos.schedule();
        segmentHeads.configure(config.segments());
        if (drafts == null && config.options().drafts()) {
            drafts = newDrafts.get();
        }
        if (drafts != null) {
            drafts.configure(config);
            dispatcher.intercept(config.options().drafts() ? drafts : null);
        }
    }

    void receive(IncomingDatagram datagram) {
        dispatcher.receive(datagram);
    }

    private void path(Dispatcher.Arrival in) {
        admit(in.link(), in.from(), PathMessage.of(in.message(), node::isPartOf), in.id());
    }

    private void admit(Link arrivedOn, Neighbor neighbor, PathMessage message, @Nullable MessageId id) {
        Link link = neighbor.link() == null ? null : arrivedOn;
        Inbound from = link != null
                ? new LinkAdjacency(link, neighbor)
                : new DistantAdjacency(neighbor, message.hop().interfaceId());
        if (isKnownInterface(link, message.hop())) {
            paths.path(from, message, id);
        } else {
            paths.reject(from, message, message.leaves(), RsvpError.UNKNOWN_INTERFACE_INDEX);
        }
    }

    /** RFC 3477 §4.1: an unnumbered interface in an RSVP_HOP must be the far end of a link or of a segment. */
    private boolean isKnownInterface(@Nullable Link link, RsvpHop hop) {
        UnnumberedInterface named = hop.interfaceId().isEmpty()
                ? null
                : UnnumberedInterface.among(hop.interfaceId()).orElse(null);
        if (named == null) {
            return true;
        }
        if (link == null) {
            return segmentTails.endsHere(named, hop.address());
        }
        RsvpInterface.Unnumbered ends = link.config().unnumbered();
        return ends == null || ends.remoteId() == named.interfaceId();
    }
}
