package io.espalier.rsvp.engine.ingress;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One LSP of a tunnel, at its ingress. It sorts leaves into sub-groups, and hears what becomes of them. */
final class HeadLsp implements Head {
    /** A graft rebuilds the messages of its sub-group, so a sub-group is kept to a few messages' worth. */
    private static final int MOST_PACKED = 128;

    private final HeadTunnel tunnel;
    private final Blueprint blueprint;
    private final Lsp lsp;
    private final Upstream upstream;
    private final Map<IpAddress, HeadLeaf> leaves = new LinkedHashMap<>();
    private final Set<PathState> withRoom = new LinkedHashSet<>();
    private PathAttributes attributes;
    private List<Copy> copies = List.of();
    private int leavesUp;
    private boolean leaving;
    private boolean repaired;

    HeadLsp(HeadTunnel tunnel, Blueprint blueprint, Trees trees, LspId id, @Nullable AdminStatus adminStatus) {
        this.tunnel = tunnel;
        this.blueprint = blueprint;
        this.attributes = blueprint.attributes(adminStatus);
        this.lsp = trees.open(id, attributes);
        this.upstream = lsp.startAt(this);
    }

    Lsp lsp() {
        return lsp;
    }

    Upstream upstream() {
        return upstream;
    }

    Blueprint blueprint() {
        return blueprint;
    }

    List<Copy> copies() {
        return copies;
    }

    Collection<HeadLeaf> headLeaves() {
        return leaves.values();
    }

    @Nullable
    HeadLeaf leaf(IpAddress to) {
        return leaves.get(to);
    }

    boolean isUp(IpAddress to) {
        HeadLeaf leaf = leaves.get(to);
        return leaf != null && leaf.isUp();
    }

    /** Whether the LSP may carry traffic. With LSP integrity it carries it to all leaves or to none. */
    boolean isUsable() {
        return !blueprint.has(Tunnel.Option.INTEGRITY) || leavesUp == leaves.size();
    }

    boolean hasLeavesUp() {
        return leavesUp > 0;
    }

    /** Adds a leaf, or gives it a new path. */
    void graft(Leaf leaf) {
        leaves.computeIfAbsent(leaf.to(), to -> new HeadLeaf(this, leaf)).signal(leaf);
    }

    void prune(IpAddress to) {
        HeadLeaf leaf = leaves.remove(to);
        if (leaf != null) {
            leavesUp -= leaf.isUp() ? 1 : 0;
            leaf.remove();
        }
    }

    void setAdminStatus(@Nullable AdminStatus adminStatus) {
        attributes = blueprint.attributes(adminStatus);
        upstream.paths().forEach(path -> path.setAttributes(attributes));
    }

    /** The LSP is on its way out: what fails from now on is not signalled again. */
    void leave() {
        leaving = true;
        leaves.values().forEach(HeadLeaf::stopRetrying);
    }

    void close() {
        leave();
        upstream.close(LspEvent.Kind.LEAF_PRUNED);
    }

    @Override
    public void leavesChanged(PathState path) {
        for (SubLsp subLsp : List.copyOf(path.subLsps())) {
            HeadLeaf leaf = leaves.get(subLsp.destination());
            if (leaf == null || leaving) {
                continue;
            }
            ResvState resv = subLsp.resv();
            if (resv != null && Deletion.isAskedIn(resv)) {
                fail(List.of(subLsp), lsp.error(SystemErrors.DELETED_BY_LEAF));
            } else if (blueprint.has(Tunnel.Option.INTEGRITY) && leaf.hasLost(subLsp)) {
                fail(List.of(subLsp), lsp.error(SystemErrors.RESERVATION_LOST));
            } else {
                leaf.review();
            }
            if (blueprint.isProtected()
                    && RecordedRoutes.showsRepair(subLsp.reached().recorded())) {
                noteRepair();
            }
        }
        tunnel.pathChanged(this, path);
    }

    @Override
    public void faulted(PathFault fault) {
        if (leaving) {
            fault.subLsps().stream().filter(subLsp -> !fault.isNotice()).forEach(this::withdraw);
        } else if (!fault.isNotice()) {
            fail(fault.subLsps(), fault.error());
        } else {
            for (SubLsp subLsp : fault.subLsps()) {
                lsp.report(LspEvent.Kind.NOTIFIED, subLsp.destination(), fault.error());
                if (fault.error().error().equals(RsvpError.PREFERABLE_PATH)) {
                    tunnel.betterPathExists(this, subLsp.destination());
                } else if (fault.error().error().equals(RsvpError.LOCALLY_REPAIRED)) {
                    noteRepair();
                }
            }
        }
    }

    @Override
    public boolean mayResume() {
        return tunnel.mayResume(this);
    }

    @Override
    public void resume(int lspId, Constraints constraints) {
        tunnel.resume(lspId, constraints);
    }

    @Override
    public void replicationChanged(List<Copy> newCopies) {
        copies = newCopies;
        tunnel.touch();
    }

    @Override
    public List<LeafStatus> leaves() {
        return leaves.values().stream().map(HeadLeaf::status).toList();
    }

    @Override
    public long bandwidth() {
        return blueprint.constraints().bandwidth();
    }

    /** RFC 4875 §10.1: a leaf goes in a Path message of its own, or with packing in one that has room. */
    @Nullable
    SubLsp signal(Leaf leaf) {
        boolean packs = lsp.node().options().packLeaves() && !lsp.id().isPointToPoint();
        // A leaf that is moving must be in two sub-groups for a time.
        PathState path =
                packs && !withRoom.isEmpty() && lsp.instances(leaf.to()).isEmpty()
                        ? withRoom.iterator().next()
                        : null;
        if (path == null) {
            SubGroup group = lsp.id().isPointToPoint() ? SubGroup.NONE : lsp.newSubGroup();
            if (group == null) {
                return null;
            }
            path = upstream.openPath(group, attributes);
        }
        SubLsp subLsp = path.add(new S2l(leaf.to(), Blueprint.routeTo(leaf)));
        noteRoom(path);
        return subLsp;
    }

    void withdraw(SubLsp subLsp) {
        subLsp.path().prune(subLsp::equals, LspEvent.Kind.LEAF_PRUNED);
        noteRoom(subLsp.path());
    }

    void leafChanged(HeadLeaf leaf, int changeInLeavesUp) {
        leavesUp += changeInLeavesUp;
        tunnel.leafChanged(leaf.leaf().to());
    }

    private void fail(List<SubLsp> subLsps, ErrorSpec error) {
        long retryNs = 0;
        for (SubLsp subLsp : subLsps) {
            HeadLeaf leaf = leaves.get(subLsp.destination());
            if (leaf != null) {
                leaf.failed(subLsp, error);
                retryNs = Math.max(retryNs, leaf.nextRetryNs());
            }
        }
        if (blueprint.has(Tunnel.Option.INTEGRITY)) {
            // RFC 4875 §5.2.4: the whole LSP fails, and is later tried again as a whole.
            for (HeadLeaf leaf : leaves.values()) {
                leaf.failWhole(error, retryNs);
            }
        }
    }

    /** The notice may be lost, so the recorded route's flags count as well. */
    private void noteRepair() {
        if (!repaired) {
            repaired = true;
            tunnel.repaired(this);
        }
    }

    private void noteRoom(PathState path) {
        if (lsp.node().options().packLeaves()
                && !path.isRemoved()
                && path.subLsps().size() < MOST_PACKED) {
            withRoom.add(path);
        } else {
            withRoom.remove(path);
        }
    }
}
