package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Interceptor;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Speaks one dialect: takes in its messages, and follows the state of its LSPs. */
public final class Speaker implements Extension, Interceptor {
    private final Trees trees;
    private final Node node;
    private final Dialect dialect;
    private final Admission admission;
    private final Replies replies;
    private final Map<LspId, Subtree> subtrees = new HashMap<>();
    private final Map<Source, Incoming> incoming = new HashMap<>();

    private record Source(LspId name, Neighbor from) {}

    public Speaker(Trees trees, Dialect dialect, Admission admission) {
        this.trees = trees;
        this.node = trees.node();
        this.dialect = dialect;
        this.admission = admission;
        this.replies = new Replies(node, dialect);
    }

    @Override
    public boolean takes(Link link, Neighbor from, RsvpMessage wire) {
        RsvpMessage message = dialect.recognize(wire);
        if (message == null) {
            return false;
        }
        MessageId id = Parts.find(message.objects(), MessageId.class);
        boolean known = switch (message.type()) {
            case PATH -> path(link, from, message, id);
            case PATH_TEAR -> pathTear(from, message, id);
            case PATH_ERR -> replies.pathErr(from, message);
            case RESV -> replies.resv(from, message, id);
            case RESV_TEAR -> replies.resvTear(from, message, id);
            default -> dialect.receiveOwn(message);
        };
        if (!known && !dialect.sharesSessions()) {
            node.count(Counter.DROPPED_NO_STATE);
            return true;
        }
        return known;
    }

    @Override
    public void derived(PathState path) {
        LspId id = path.lsp().id();
        if (id.signalling() == dialect.signalling()) {
            path.outPaths().stream()
                    .filter(outPath -> outPath.subLsps().isEmpty())
                    .toList()
                    .forEach(outPath -> outPath.tear(List.of()));
            subtree(id).touch();
        }
    }

    @Override
    public void sendError(Neighbor to, PathSubject subject, ErrorSpec error) {
        Subtree subtree = subtrees.get(subject.lsp());
        Incoming path = subtree == null ? null : subtree.newestFrom(to);
        if (path != null) {
            dialect.sendError(path, subject, error);
        }
    }

    /** Removes what neighbours have set up. */
    public void stop() {
        for (Subtree subtree : List.copyOf(subtrees.values())) {
            Lsp lsp = subtree.lsp();
            for (PathState path : lsp == null ? List.<PathState>of() : lsp.paths()) {
                Inbound previous = path.upstream().adjacency();
                if (previous != null) {
                    sendError(
                            previous.neighbor(),
                            path.subject(path.subLsps().stream()
                                    .map(SubLsp::descriptor)
                                    .toList()),
                            path.lsp().error(RsvpError.SUBTREE_FAILED));
                    path.remove(LspEvent.Kind.LEAF_DOWN);
                }
            }
        }
    }

    Trees trees() {
        return trees;
    }

    Dialect dialect() {
        return dialect;
    }

    /** Brings the tree state into line with a Path. */
    void apply(Incoming path) {
        admission.admit(path.link(), path.from(), path.message());
        path.subtree().touch();
    }

    void opened(Outgoing outgoing) {
        replies.expect(outgoing);
    }

    void closed(Outgoing outgoing) {
        replies.forget(outgoing);
        dialect.closed(outgoing.name());
    }

    void closed(Incoming path) {
        incoming.remove(new Source(path.name(), path.from()), path);
    }

    void forget(Subtree subtree) {
        subtrees.remove(subtree.id(), subtree);
    }

    private boolean path(Link link, Neighbor from, RsvpMessage wire, @Nullable MessageId id) {
        PathMessage plain = PathMessage.of(wire, node::isPartOf);
        Request request = dialect.request(plain, wire.objects());
        // All that one neighbour asks for is one sub-group.
        SubGroup group = new SubGroup(from.address(), from.handle() & 0xFFFF);
        List<S2l> routed =
                request.leaves().stream().filter(leaf -> leaf.route() != null).toList();
        PathMessage message = new PathMessage(
                request.tree(), group, plain.hop(), plain.timeValues(), request.attributes(), plain.recorded(), routed);
        Source source = new Source(plain.lsp(), from);
        Incoming path = incoming.get(source);
        if (path != null && path.isNewerThan(id)) {
            node.count(Counter.DROPPED_OUT_OF_ORDER);
            return true;
        }
        if (path != null && !path.subtree().id().equals(request.tree())) {
            path.subtree().remove(path, LspEvent.Kind.LEAF_PRUNED);
            path = null;
        }
        Subtree subtree = subtree(request.tree());
        boolean news = path == null || !path.message().leaves().equals(routed);
        if (path == null) {
            path = new Incoming(subtree, plain.lsp(), link, from, message);
            incoming.put(source, path);
        }
        path.hear(message, wire.objects(), id);
        if (news) {
            subtree.promote(path);
        }
        if (path.equals(subtree.newestFrom(from))) {
            apply(path);
            refuseUnbranched(path, request);
        }
        return true;
    }

    private void refuseUnbranched(Incoming path, Request request) {
        List<S2l> leaves =
                request.leaves().stream().filter(leaf -> leaf.route() == null).toList();
        if (!leaves.isEmpty()) {
            leaves.forEach(leaf -> node.count(Counter.LEAVES_REFUSED));
            dialect.sendError(
                    path,
                    new PathSubject(request.tree(), path.message().group(), null, null, leaves),
                    new ErrorSpec(node.routerAddress(request.tree().family()), 0, RsvpError.UNABLE_TO_BRANCH));
        }
    }

    private boolean pathTear(Neighbor from, RsvpMessage message, @Nullable MessageId id) {
        Incoming path =
                incoming.get(new Source(PathSubject.of(message.objects()).lsp(), from));
        if (path != null && path.isNewerThan(id)) {
            node.count(Counter.DROPPED_OUT_OF_ORDER);
        } else if (path != null) {
            path.subtree().remove(path, LspEvent.Kind.LEAF_PRUNED);
        }
        return path != null;
    }

    private Subtree subtree(LspId id) {
        return subtrees.computeIfAbsent(id, key -> new Subtree(this, key));
    }
}
