package io.espalier.rsvp.engine.drafts.treeero;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.engine.drafts.wholetree.Dialect;
import io.espalier.rsvp.engine.drafts.wholetree.Incoming;
import io.espalier.rsvp.engine.drafts.wholetree.Offer;
import io.espalier.rsvp.engine.drafts.wholetree.Request;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.Signalling;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The messages of §4.5, and the errors of §7. */
public final class TreeEro implements Dialect {
    private static final long LEAST_PATIENCE_NS = Duration.ofSeconds(2).toNanos();
    private static final long SHARED_PATIENCE_NS = Duration.ofSeconds(8).toNanos();

    private final Trees trees;
    private final Neighbors neighbors;

    public TreeEro(Trees trees, Neighbors neighbors) {
        this.trees = trees;
        this.neighbors = neighbors;
    }

    @Override
    public Signalling signalling() {
        return Signalling.TREE_ERO;
    }

    @Override
    public @Nullable RsvpMessage recognize(RsvpMessage message) {
        UnknownObject session = null;
        for (RsvpObject object : message.objects()) {
            if (object instanceof UnknownObject unknown && session == null && MulticastSession.isOne(unknown)) {
                session = unknown;
            } else if (object instanceof Session
                    || (object instanceof UnknownObject unknown
                            && unknown.disposition() == UnknownObject.Disposition.REJECT
                            && !TreeRoute.isOne(unknown))) {
                return null;
            }
        }
        if (session == null) {
            return null;
        }
        List<RsvpObject> objects = new ArrayList<>(message.objects());
        objects.set(objects.indexOf(session), MulticastSession.read(session).standIn());
        return message.withObjects(objects);
    }

    @Override
    public boolean sharesSessions() {
        return false;
    }

    @Override
    public boolean mergesAnswers() {
        return true;
    }

    @Override
    public Request request(PathMessage plain, List<RsvpObject> objects) {
        List<S2l> leaves = new ArrayList<>();
        TreeRoute.require(objects, TreeRoute.TERO)
                .routes()
                .forEach((leaf, route) -> leaves.add(new S2l(plain.lsp().requireFamily(leaf), route)));
        return new Request(treeOf(plain.lsp()), plain.attributes(), leaves);
    }

    @Override
    public LspId name(LspId tree, @Nullable LspId current, @Nullable LspId incoming, Set<IpAddress> leaves) {
        Session.P2mp session = (Session.P2mp) tree.session();
        return new LspId(
                new MulticastSession(session.extendedTunnelId(), session.tunnelId()).standIn(),
                tree.sender(),
                tree.number());
    }

    @Override
    public @Nullable RsvpMessage path(Offer offer) {
        TreeRoute incoming = TreeRoute.find(offer.incoming(), TreeRoute.TERO);
        TreeRoute previous = TreeRoute.find(offer.previous(), TreeRoute.TERO);
        // The ingress's number is passed on, unless the change is this router's own.
        int sequence = incoming == null ? 1 : incoming.first().sequence();
        if (previous != null
                && (incoming == null || sequence == previous.first().sequence())) {
            sequence = (previous.first().sequence() + 1) % TreeHop.SEQUENCES;
        }
        TreeRoute tero = TreeRoute.of(offer.routes().values(), distance(offer.incoming()) + 1, sequence, previous);
        return tero == null ? null : onWire(MessageType.PATH, offer.objectsWith(tero.toObject(TreeRoute.TERO)));
    }

    /** §4.2: a Path goes to the next hop itself. */
    @Override
    public Envelope envelope(LspId name, Neighbor to) {
        return to.direct();
    }

    /** A router waits for less time than those before it, so that its answer still finds them waiting. */
    @Override
    public long patienceNs(List<RsvpObject> incoming) {
        return LEAST_PATIENCE_NS + SHARED_PATIENCE_NS / (distance(incoming) + 1);
    }

    /** §3.7.2. If the TRRO does not fit, it names only the leaves. */
    @Override
    public RsvpMessage resv(RsvpMessage plain, Incoming to, Map<IpAddress, List<RecordedHop>> leaves) {
        ExplicitHop self =
                ExplicitHop.strict(trees.node().routerAddress(to.name().family()));
        List<List<ExplicitHop>> whole = new ArrayList<>();
        List<List<ExplicitHop>> brief = new ArrayList<>();
        leaves.forEach((leaf, recorded) -> {
            List<ExplicitHop> shortest =
                    Stream.of(self, ExplicitHop.strict(leaf)).distinct().toList();
            Stream<ExplicitHop> beyond =
                    recorded.stream().map(hop -> ExplicitHop.strict(requireNonNull(RecordedRoutes.addressOf(hop))));
            whole.add(
                    recorded.isEmpty()
                            ? shortest
                            : Stream.concat(Stream.of(self), beyond).toList());
            brief.add(shortest);
        });
        int distance = Math.min(distance(to.objects()), TreeHop.FARTHEST - 1);
        TreeRoute trro = TreeRoute.of(whole, distance, 0, null);
        if (trro == null
                || plain.length() + RsvpObject.HEADER_LENGTH + Encodable.totalLength(trro.hops())
                        > to.from().room()) {
            trro = requireNonNull(TreeRoute.of(brief, distance, 0, null));
        }
        List<RsvpObject> objects = new ArrayList<>(plain.objects());
        objects.add(trro.toObject(TreeRoute.TRRO));
        return onWire(MessageType.RESV, objects);
    }

    @Override
    public Map<IpAddress, List<RecordedHop>> reached(LspId name, List<RsvpObject> objects, Set<IpAddress> asked) {
        TreeRoute trro = TreeRoute.find(objects, TreeRoute.TRRO);
        Map<IpAddress, List<RecordedHop>> reached = new HashMap<>();
        if (trro == null) {
            // §4.5.2 lets a Resv go without a TRRO, and it then has no way to leave a leaf out.
            asked.forEach(leaf -> reached.put(leaf, List.of()));
        } else {
            trro.routes()
                    .forEach((leaf, route) -> reached.put(
                            leaf, route.stream().map(TreeEro::recorded).toList()));
        }
        return reached;
    }

    /** §7.1 and §7.2. A PathErr names no leaf, so it serves only when the whole subtree has failed. */
    @Override
    public void sendError(Incoming to, PathSubject subject, ErrorSpec error) {
        Predicate<IpAddress> failed = subject.covers();
        if (to.message().leaves().stream().map(S2l::destination).allMatch(failed)) {
            sendPathErr(to, error);
            return;
        }
        sendMulticastErr(to, subject, error);
        PathState path = to.path();
        if (path != null && path.subLsps().stream().allMatch(subLsp -> subLsp.error() != null)) {
            sendPathErr(to, path.lsp().error(RsvpError.SUBTREE_FAILED));
        }
    }

    @Override
    public Predicate<IpAddress> failed(List<RsvpObject> objects) {
        return leaf -> true;
    }

    @Override
    public boolean receiveOwn(RsvpMessage message) {
        if (message.type() != MessageType.MULTICAST_NOTIFY) {
            return false;
        }
        MulticastNotify notice = Parts.require(message.objects(), MulticastNotify.class);
        TreeRoute failed = TreeRoute.find(message.objects(), TreeRoute.TERO);
        Lsp lsp = trees.find(treeOf(PathSubject.of(message.objects()).lsp()));
        if (lsp == null
                || !trees.node().isLocal(lsp.id().sender())
                || notice.kind() != MulticastNotify.Kind.MULTICAST_ERR) {
            return false;
        }
        if (failed == null) {
            lsp.report(LspEvent.Kind.NOTIFIED, null, notice.error());
            return true;
        }
        for (IpAddress leaf : failed.routes().keySet()) {
            for (SubLsp subLsp : lsp.instances(leaf)) {
                PathErrors.raise(new PathFault(
                        subLsp.path(),
                        List.of(subLsp),
                        notice.error(),
                        Map.of(),
                        List.of(),
                        subLsp.branch(),
                        List.of()));
            }
        }
        return true;
    }

    private static void sendPathErr(Incoming to, ErrorSpec error) {
        to.from().send(onWire(MessageType.PATH_ERR, to.pathErr(error, List.of()).objects()));
    }

    /** Beyond the draft, a TERO lists the leaves, so that the ingress knows which to signal again (§9.2). */
    private void sendMulticastErr(Incoming path, PathSubject subject, ErrorSpec error) {
        Neighbor ingress = neighbors.distant(subject.lsp().sender());
        if (ingress == null) {
            return;
        }
        List<RsvpObject> head = List.of(
                path.name().session(),
                Parts.require(path.objects(), SenderTemplate.class),
                new MulticastNotify(MulticastNotify.Kind.MULTICAST_ERR, error));
        List<TreeHop> leaves = subject.leaves().stream()
                .map(leaf -> new TreeHop(ExplicitHop.loose(leaf.destination()), 1, true, 0))
                .toList();
        int space = ingress.room() - RsvpPacket.HEADER_LENGTH - Encodable.totalLength(head) - RsvpObject.HEADER_LENGTH;
        int most = Math.max(1, space / leaves.get(0).length());
        for (int start = 0; start < leaves.size(); start += most) {
            List<RsvpObject> objects = new ArrayList<>(head);
            objects.add(new TreeRoute(leaves.subList(start, Math.min(leaves.size(), start + most)))
                    .toObject(TreeRoute.TERO));
            ingress.send(onWire(MessageType.MULTICAST_NOTIFY, objects));
        }
    }

    private static RecordedHop recorded(ExplicitHop hop) {
        return new RecordedHop.Address(IpPrefix.host(TreeHop.addressOf(hop)), RecordedHop.Address.NODE_ID);
    }

    /** How far this router is from the ingress. */
    private static int distance(List<RsvpObject> incoming) {
        TreeRoute tero = TreeRoute.find(incoming, TreeRoute.TERO);
        return tero == null ? 0 : tero.first().distance();
    }

    private static LspId treeOf(LspId name) {
        MulticastSession session = MulticastSession.of((Session.LspTunnel) name.session());
        return new LspId(
                new Session.P2mp(session.tunnelId(), session.tunnelId(), session.sender()),
                name.sender(),
                name.number(),
                Signalling.TREE_ERO);
    }

    private static RsvpMessage onWire(MessageType type, List<RsvpObject> objects) {
        return RsvpMessage.of(
                type,
                objects.stream()
                        .map(object -> object instanceof Session.LspTunnel standIn
                                ? MulticastSession.of(standIn).toObject()
                                : object)
                        .toList());
    }
}
