package io.espalier.rsvp.engine.drafts.leaftear;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Interceptor;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Sends and obeys such PathTears. To an RFC 4875 router the same message removes the whole sub-group, so it is sent only
 * where the next hop's Resv says that it is understood.
 */
public final class LeafTears implements Extension, Interceptor {
    /** Its Class-Num has any other router drop it without a word, and so it never travels more than one hop. */
    public static final RsvpObject UNDERSTOOD = new UnknownObject(184, 1, Octets.ofInt(1));

    private final Trees trees;
    private final Node node;
    /** A neighbour is forgotten here when the engine forgets it. */
    private final Set<Neighbor> understanding = Collections.newSetFromMap(new WeakHashMap<>());

    public LeafTears(Trees trees) {
        this.trees = trees;
        this.node = trees.node();
    }

    @Override
    public void addResvObjects(PathState path, List<SubLsp> subLsps, List<RsvpObject> objects) {
        if (node.options().drafts() && !path.lsp().id().isPointToPoint()) {
            objects.add(UNDERSTOOD);
        }
    }

    @Override
    public boolean takes(Link link, Neighbor from, RsvpMessage message) {
        MessageType type = message.type();
        if ((type != MessageType.RESV && type != MessageType.PATH_TEAR)
                || !(Parts.find(message.objects(), Session.class) instanceof Session.P2mp)) {
            return false;
        }
        if (type == MessageType.PATH_TEAR) {
            return prunes(from, message.objects());
        }
        if (message.objects().contains(UNDERSTOOD)) {
            understanding.add(from);
        } else {
            understanding.remove(from);
        }
        return false;
    }

    /** §9: the rest of the sub-group is not signalled again. */
    @Override
    public boolean revises(OutPath outPath, Transmission sent, Envelope envelope, RsvpMessage message) {
        Neighbor next = outPath.branch().neighbor();
        if (!node.options().drafts()
                || message.length() >= sent.encoded().length()
                || !understanding.contains(next)
                || !outPath.subLsps().stream().allMatch(SubLsp::isReserved)) {
            return false;
        }
        RsvpMessage old = sent.message();
        Set<IpAddress> pruned = prunedBetween(PathMessage.of(old, hop -> false), PathMessage.of(message, hop -> false));
        if (pruned.isEmpty()) {
            return false;
        }
        List<RsvpObject> objects = Echoes.tear(old, List.of()).objects().stream()
                .filter(object -> !(object instanceof S2lSubLsp leaf) || pruned.contains(leaf.destination()))
                .toList();
        sent.amend(envelope, message);
        next.send(envelope, RsvpMessage.of(MessageType.PATH_TEAR, objects));
        return true;
    }

    /** A PathTear for all the leaves or for none, and one that must be rejected, is left to the core. */
    private boolean prunes(Neighbor from, List<RsvpObject> objects) {
        if (objects.stream()
                .anyMatch(object -> object instanceof UnknownObject unknown
                        && unknown.disposition() == UnknownObject.Disposition.REJECT)) {
            return false;
        }
        PathSubject subject = PathSubject.of(objects);
        PathState path = new Lookup(trees).path(subject.lsp(), subject.group(), from);
        Predicate<IpAddress> listed = subject.covers();
        HeardState heard = path == null ? null : path.heard();
        if (path == null
                || heard == null
                || path.subLsps(listed.negate()).isEmpty()
                || heard.isNewerThan(Parts.find(objects, MessageId.class))) {
            return false;
        }
        path.prune(subLsp -> listed.test(subLsp.destination()), LspEvent.Kind.LEAF_PRUNED);
        return true;
    }

    /** The leaves that have gone, if nothing else has changed. */
    private static Set<IpAddress> prunedBetween(PathMessage before, PathMessage after) {
        Set<S2l> gone = new HashSet<>(before.leaves());
        boolean same = gone.containsAll(after.leaves())
                && before.equals(new PathMessage(
                        after.lsp(),
                        after.group(),
                        after.hop(),
                        after.timeValues(),
                        after.attributes(),
                        after.recorded(),
                        before.leaves()));
        after.leaves().forEach(gone::remove);
        return same ? gone.stream().map(S2l::destination).collect(Collectors.toSet()) : Set.of();
    }
}
