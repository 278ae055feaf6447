package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.engine.adminstatus.Reflection;
import io.espalier.rsvp.engine.branching.SingleOutlet;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.drafts.Drafts;
import io.espalier.rsvp.engine.expansion.LooseHops;
import io.espalier.rsvp.engine.gmpls.PacketSwitching;
import io.espalier.rsvp.engine.hello.Hellos;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.integrity.Integrity;
import io.espalier.rsvp.engine.integrity.RequiredAttributes;
import io.espalier.rsvp.engine.join.Joins;
import io.espalier.rsvp.engine.message.ResvMessage;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.notification.Confirmations;
import io.espalier.rsvp.engine.notification.Notifications;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.PathReceiver;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.remerge.Detection;
import io.espalier.rsvp.engine.remerge.FeederChoice;
import io.espalier.rsvp.engine.remerge.Repair;
import io.espalier.rsvp.engine.reroute.Followers;
import io.espalier.rsvp.engine.reroute.LocalRepair;
import io.espalier.rsvp.engine.reroute.MergePoint;
import io.espalier.rsvp.engine.restart.Recovery;
import io.espalier.rsvp.engine.resv.ResvErrors;
import io.espalier.rsvp.engine.resv.ResvReceiver;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.segment.SegmentHeads;
import io.espalier.rsvp.engine.segment.SegmentTails;
import io.espalier.rsvp.engine.status.BypassStatus;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one place that says which part of the engine takes each type of message, and which extensions are plugged in. */
final class Protocol {
    private final Node node;
    private final Dispatcher dispatcher;
    private final Hellos hellos;
    private final Supplier<Drafts> newDrafts;
    private @Nullable Drafts drafts;

    private final SegmentHeads segmentHeads;
    private final LocalRepair localRepair;

    Protocol(Trees trees, Neighbors neighbors, Routing routing, Tunnels tunnels, Recovery recovery) {
        node = trees.node();
        dispatcher = new Dispatcher(node, neighbors);
        hellos = new Hellos(node, neighbors, recovery);
        PathReceiver paths = new PathReceiver(trees);
        ResvReceiver resvs = new ResvReceiver(trees);
        ResvErrors resvErrors = new ResvErrors(trees);

        Notifications notifications = new Notifications(trees, neighbors);
        Confirmations confirmations = new Confirmations(trees);
        segmentHeads = new SegmentHeads(node, neighbors, routing, tunnels);
        SegmentTails segmentTails = new SegmentTails();
        Followers followers = new Followers();
        MergePoint mergePoint = new MergePoint(trees, paths, followers, recovery);
        localRepair = new LocalRepair(trees, neighbors, new Placement(trees, routing), tunnels, followers);
        PathIntake intake = new PathIntake(node, neighbors, paths, segmentTails, mergePoint, recovery);
        newDrafts = () ->
                new Drafts(trees, neighbors, tunnels, (link, from, message) -> intake.admit(link, from, message, null));

        // The order matters. Those that mend a fault come before those that tell of it, and integrity, which gives
        // up, comes last. Objects in a Resv follow it too. A repair overrides what recovery recalls of the
        // way before it.
        List.of(
                        new PacketSwitching(),
                        new RequiredAttributes(),
                        new LooseHops(node, routing),
                        segmentHeads,
                        segmentTails,
                        followers,
                        mergePoint,
                        recovery,
                        localRepair,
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

        dispatcher.on(MessageType.PATH, intake::receive);
        dispatcher.on(MessageType.RECOVERY_PATH, in -> recovery.recoveryPath(in.from(), in.message()));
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
                        in.from(),
                        in.link(),
                        in.datagram().destination(),
                        in.datagram().ttl() == in.message().sendTtl(),
                        in.message()));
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
        localRepair.configure(config.bypasses());
    }

    List<BypassStatus> bypasses() {
        return localRepair.bypasses();
    }

    void receive(IncomingDatagram datagram) {
        dispatcher.receive(datagram);
    }
}
