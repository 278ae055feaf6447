package io.espalier.rsvp.engine.join;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.LeafNodeId;
import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.TreeId;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lays out and sends the messages of §6.5, which go by IP routing. Each is sent once: the leaf repeats its request until
 * it sees the outcome, and so no stale copy can follow a newer request.
 */
final class Post {
    /** However seldom a leaf refreshes its Paths, a vanished one must be pruned in the end. */
    private static final long LONGEST_REFRESH_MS = Duration.ofMinutes(5).toMillis();

    private final Node node;
    private final Neighbors neighbors;

    Post(Node node, Neighbors neighbors) {
        this.node = node;
        this.neighbors = neighbors;
    }

    static TreeId treeOf(List<RsvpObject> objects) {
        Sender sender = Parts.require(objects, SenderTemplate.class).sender();
        Session.P2mp session = Parts.require(objects, Session.P2mp.class);
        if (!sender.address().equals(session.extendedTunnelId())) {
            throw new InvalidMessageException("the session is not the sender's");
        }
        return new TreeId(sender.address(), Integer.toUnsignedLong(session.p2mpId()), false);
    }

    static List<RsvpObject> joinObjects(TreeId tree, IpAddress leaf, Duration refresh) {
        return List.of(session(tree), new LeafNodeId(leaf), new TimeValues(refresh.toMillis()), sender(tree));
    }

    static Duration refreshIn(TimeValues times) {
        return Duration.ofMillis(Math.min(times.refreshPeriodMs(), LONGEST_REFRESH_MS));
    }

    Duration ownRefresh() {
        return refreshIn(node.timeValues());
    }

    IpAddress ownAddress(TreeId tree) {
        return node.routerAddress(tree.ingress().family());
    }

    void join(TreeId tree) {
        request(MessageType.JOIN, tree, joinObjects(tree, ownAddress(tree), ownRefresh()));
    }

    void leave(TreeId tree) {
        request(MessageType.LEAVE, tree, List.of(session(tree), new LeafNodeId(ownAddress(tree)), sender(tree)));
    }

    /** @param arrival where the leaf's request came in, if that is known */
    void notify(MulticastNotify.Kind kind, TreeId tree, ErrorSpec error, IpAddress leaf, @Nullable Link arrival) {
        boolean routed = arrival == null || node.host().routeTo(leaf).isPresent();
        Neighbor next = routed ? neighbors.distant(leaf) : wayBack(arrival, leaf);
        if (next != null) {
            next.transmit(
                    new Envelope(ownAddress(tree), leaf, false),
                    RsvpMessage.of(
                            MessageType.MULTICAST_NOTIFY,
                            session(tree),
                            sender(tree),
                            new MulticastNotify(kind, error)));
        }
    }

    /** The news that there is no route to a leaf cannot follow the routing table. It may get there the way the Join came. */
    private @Nullable Neighbor wayBack(@Nullable Link arrival, IpAddress leaf) {
        return neighbors.all().stream()
                .filter(neighbor -> neighbor.link() != null && neighbor.link().equals(arrival))
                .filter(neighbor -> neighbor.address().family() == leaf.family())
                .findFirst()
                .orElseGet(() -> arrival == null ? null : neighbors.sender(arrival, farEnd(arrival, leaf), false));
    }

    /** The other address of a network that has only two, or else the leaf itself, in case it is adjacent. */
    private static IpAddress farEnd(Link link, IpAddress leaf) {
        return link.config().addresses().stream()
                .filter(own -> own.address().family() == leaf.family() && !own.isHost())
                .filter(own -> own.length() >= leaf.family().bits() - 2)
                .map(own -> new IpAddress(
                        leaf.family(),
                        own.address().high(),
                        own.address().low() ^ (own.length() == leaf.family().bits() - 1 ? 1 : 3)))
                .findFirst()
                .orElse(leaf);
    }

    private void request(MessageType type, TreeId tree, List<RsvpObject> objects) {
        Neighbor ingress = neighbors.distant(tree.ingress());
        if (ingress != null) {
            ingress.transmit(ingress.direct(), RsvpMessage.of(type, objects));
        }
    }

    /** A leaf knows a tree only by its ingress and P2MP ID, so the other identifiers are zero. */
    private static Session session(TreeId tree) {
        return new Session.P2mp((int) tree.id(), 0, tree.ingress());
    }

    private static SenderTemplate sender(TreeId tree) {
        return new SenderTemplate(new Sender.P2mp(tree.ingress(), 0, tree.ingress(), 0));
    }
}
