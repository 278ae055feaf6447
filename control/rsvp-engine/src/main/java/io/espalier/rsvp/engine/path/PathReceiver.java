package io.espalier.rsvp.engine.path;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Arrival;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.OutResv;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Records what a previous hop says. */
public final class PathReceiver {
    /** A leaf is in several sub-groups only while it moves. More than this is a loop that no recorded route shows. */
    private static final int MOST_INSTANCES = 8;

    private final Trees trees;
    private final Node node;
    private final Lookup lookup;

    public PathReceiver(Trees trees) {
        this.trees = trees;
        this.node = trees.node();
        this.lookup = new Lookup(trees);
    }

    public void path(Inbound from, PathMessage message, @Nullable MessageId id) {
        path(from, null, message, id);
    }

    /**
     * Takes in a Path that may have come another way than its packets do.
     *
     * @param from the adjacency whose label the Path's packets bear
     * @param arrival how the message came, if not over that adjacency under the name that it has here
     */
    public void path(Inbound from, @Nullable Arrival arrival, PathMessage message, @Nullable MessageId id) {
        Lsp lsp = trees.find(message.lsp());
        Upstream upstream = lsp == null ? null : lsp.findUpstream(from);
        PathState path = upstream == null ? null : upstream.path(message.group());
        if (path != null) {
            if (arrival == null && isFromBypassedRouter(path, message)) {
                node.count(Counter.DROPPED_OUT_OF_ORDER);
                return;
            }
            path.arriveBy(arrival);
        }
        Arrival came = arrival != null ? arrival : new Arrival(from, message.lsp());
        HeardState heard = path == null ? null : path.heard();
        if (heard != null && heard.isNewerThan(id)) {
            node.count(Counter.DROPPED_OUT_OF_ORDER);
            return;
        }
        if (hasLooped(message)) {
            if (path != null) {
                path.remove(LspEvent.Kind.LEAF_DOWN);
            }
            reject(came, message, message.leaves(), RsvpError.ROUTING_LOOP);
            return;
        }
        if (path != null) {
            answerAgain(path, id);
        } else if (lsp != null && lsp.id().isPointToPoint()) {
            // RFC 2205 §3.6: with no sub-groups to tell them apart, the latest previous hop is the only one.
            path = lsp.paths().stream().findFirst().orElse(null);
            if (path != null) {
                path.moveTo(lsp.upstream(from));
                path.arriveBy(arrival);
            }
        }
        record(path, from, came, message, id);
    }

    /** A whole Path that is no ordinary refresh shows that its sender lacks an answer. */
    private static void answerAgain(PathState path, @Nullable MessageId id) {
        HeardState heard = path.heard();
        for (OutResv resv : path.outResvs()) {
            resv.transmission().resume();
            if (id != null || (heard != null && heard.isEarly())) {
                resv.transmission().repeat();
            }
        }
    }

    /** A router that a backup goes round holds stale state, and would take the LSP with it when that times out. */
    private static boolean isFromBypassedRouter(PathState known, PathMessage message) {
        return known.arrival() != null
                && (known.recorded() == null
                        || message.recorded() == null
                        || message.recorded().size() > known.recorded().size());
    }

    private void record(
            @Nullable PathState known, Inbound from, Arrival came, PathMessage message, @Nullable MessageId id) {
        PathState path = known;
        Map<IpAddress, S2l> unknown = new LinkedHashMap<>();
        message.leaves().forEach(leaf -> unknown.put(leaf.destination(), leaf));
        Set<SubLsp> unlisted = path == null ? Set.of() : match(path, unknown);
        List<S2l> added = withinLimits(came, message, unknown.values(), unlisted.size());
        if (path == null && !added.isEmpty()) {
            PathAttributes attributes = node.shared(message.attributes());
            path = trees.open(message.lsp(), attributes).upstream(from).openPath(message.group(), attributes);
            path.arriveBy(came.previous().equals(from) && came.signalledAs().equals(message.lsp()) ? null : came);
        }
        if (path != null) {

            path.hear(message, id);
            added.forEach(path::add);
            // RFC 4875 §7.2.1: a leaf that is no longer listed is pruned.
            path.prune(unlisted::contains, LspEvent.Kind.LEAF_PRUNED);
        }
    }

    /** RFC 4875 §7.2.2: a PathTear removes its whole sub-group, and no other. */
    public void pathTear(Neighbor from, RsvpMessage message, @Nullable MessageId id) {
        PathSubject subject = PathSubject.of(message.objects());
        PathState path = lookup.path(subject.lsp(), subject.group(), from);
        if (path == null) {
            node.count(Counter.DROPPED_NO_STATE);
        } else if (requireNonNull(path.heard()).isNewerThan(id)) {
            node.count(Counter.DROPPED_OUT_OF_ORDER);
        } else {
            List<RsvpObject> passedOn = Parts.passedOn(message.objects(), Set.of());
            for (OutPath outPath : List.copyOf(path.outPaths())) {
                if (outPath.subLsps().stream().noneMatch(path::isSustained)) {
                    outPath.tear(passedOn);
                }
            }
            path.lapse(LspEvent.Kind.LEAF_PRUNED);
        }
    }

    /** Answers a Path with an error, and keeps no state for these leaves. */
    public void reject(Arrival came, PathMessage message, List<S2l> leaves, RsvpError error) {
        leaves.forEach(leaf -> node.count(Counter.LEAVES_REFUSED));
        PathAttributes attributes = message.attributes();
        PathErrors.send(
                trees,
                came.previous().neighbor(),
                new PathSubject(came.signalledAs(), message.group(), attributes.tspec(), attributes.adspec(), leaves),
                List.of(new ErrorSpec(node.routerAddress(message.lsp().family()), 0, error)),
                List.of());
    }

    /** RFC 3209 §4.4.4. */
    private boolean hasLooped(PathMessage message) {
        for (RecordedHop hop : Objects.requireNonNullElse(message.recorded(), List.<RecordedHop>of())) {
            IpAddress address = RecordedRoutes.addressOf(hop);
            if (address != null && node.isLocal(address)) {
                return true;
            }
        }
        return node.isLocal(message.lsp().sender());
    }

    /** Updates the leaves that are known and takes them out of {@code listed}; gives those that are not listed. */
    private static Set<SubLsp> match(PathState path, Map<IpAddress, S2l> listed) {
        Set<SubLsp> unlisted = new HashSet<>();
        for (SubLsp subLsp : path.subLsps()) {
            S2l leaf = listed.remove(subLsp.destination());
            if (leaf == null) {
                unlisted.add(subLsp);
            } else {
                subLsp.describe(leaf);
            }
        }
        return unlisted;
    }

    private List<S2l> withinLimits(Arrival came, PathMessage message, Collection<S2l> leaves, int freed) {
        Lsp lsp = trees.find(message.lsp());
        List<S2l> accepted = new ArrayList<>();
        List<S2l> excess = new ArrayList<>();
        for (S2l leaf : leaves) {
            boolean fits =
                    accepted.size() - freed < trees.subLspsLeft(came.previous().neighbor())
                            && (lsp == null || lsp.instances(leaf.destination()).size() < MOST_INSTANCES);
            (fits ? accepted : excess).add(leaf);
        }
        if (!excess.isEmpty()) {
            reject(came, message, excess, SystemErrors.STATE_LIMIT);
        }
        return accepted;
    }
}
