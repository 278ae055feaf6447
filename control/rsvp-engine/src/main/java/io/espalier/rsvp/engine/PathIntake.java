package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.neighbor.DistantAdjacency;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathReceiver;
import io.espalier.rsvp.engine.reroute.MergePoint;
import io.espalier.rsvp.engine.restart.Recovery;
import io.espalier.rsvp.engine.segment.SegmentTails;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Arrival;
import org.jspecify.annotations.Nullable;

/** Decides what a Path message is, and whether it may come in, before it becomes state. */
final class PathIntake {
    private final Node node;
    private final Neighbors neighbors;
    private final PathReceiver paths;
    private final SegmentTails segments;
    private final MergePoint mergePoint;
    private final Recovery recovery;

    PathIntake(
            Node node,
            Neighbors neighbors,
            PathReceiver paths,
            SegmentTails segments,
            MergePoint mergePoint,
            Recovery recovery) {
        this.node = node;
        this.neighbors = neighbors;
        this.paths = paths;
        this.segments = segments;
        this.mergePoint = mergePoint;
        this.recovery = recovery;
    }

    void receive(Dispatcher.Received in) {
        PathMessage message = PathMessage.of(in.message(), node::isPartOf);
        recovery.pathArrived(message, in.message());
        admit(in.link(), in.from(), message, in.id());
    }

    void admit(Link arrivedOn, Neighbor neighbor, PathMessage message, @Nullable MessageId id) {
        LspId backedUp = mergePoint.protectedBy(message, arrivedOn);
        // A point of local repair is answered by IP routing, whichever link its Path came in on.
        Neighbor distant =
                backedUp == null ? null : neighbors.distant(message.hop().address());
        Neighbor sender = distant != null ? distant : neighbor;
        Link link = sender.link();
        Inbound from = link != null
                ? new LinkAdjacency(link, sender)
                : new DistantAdjacency(sender, message.hop().interfaceId());
        RsvpError objection = objection(arrivedOn, link, backedUp != null ? backedUp : message.lsp(), message.hop());
        if (objection != null) {
            paths.reject(new Arrival(from, message.lsp()), message, message.leaves(), objection);
        } else if (backedUp != null) {
            mergePoint.backup(backedUp, from, message, id);
        } else if (!mergePoint.pathSpecificDetour(from, message, id)) {
            paths.path(from, message, id);
        }
    }

    private @Nullable RsvpError objection(Link arrivedOn, @Nullable Link link, LspId lsp, RsvpHop hop) {
        if (!arrivedOn.accepts(lsp.sender())) {
            node.count(Counter.PATHS_FILTERED);
            return RsvpError.POLICY_REJECTION;
        }
        return isKnownInterface(link, hop) ? null : RsvpError.UNKNOWN_INTERFACE_INDEX;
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
            // After a restart, a tree's Path may come before its segment's.
            return node.isRecovering() || segments.endsHere(named, hop.address());
        }
        RsvpInterface.Unnumbered ends = link.config().unnumbered();
        return ends == null || ends.remoteId() == named.interfaceId();
    }
}
