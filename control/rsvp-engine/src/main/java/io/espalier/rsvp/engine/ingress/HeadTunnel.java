package io.espalier.rsvp.engine.ingress;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.forwarding.LabelSpace;
import io.espalier.rsvp.engine.forwarding.Slot;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.time.Timers;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One tunnel at its ingress. It has an active LSP, which carries the traffic, and during make-before-break (RFC 4875
 * §14.1) a successor. The traffic moves in one change of one forwarding entry, so each packet takes exactly one of them.
 */
public final class HeadTunnel {
    /** How long a replaced LSP stays, for the packets that are still in it. */
    private static final long DRAIN_NS = Duration.ofSeconds(1).toNanos();
    /** Notices of a better path come in bursts. */
    private static final long GATHER_NS = Duration.ofMillis(200).toNanos();

    private final Tunnels tunnels;
    private final Timers timers;
    private final @Nullable Slot slot;
    private final Runnable onChange;
    private final Map<IpAddress, Leaf> wanted = new LinkedHashMap<>();
    /** The leaves that would lose their traffic if it moved to the successor now. */
    private final Set<IpAddress> missing = new HashSet<>();
    /** The LSPs that the forwarding table may still send traffic into. */
    private final List<HeadLsp> replaced = new ArrayList<>(0);

    private final Timer review = Timer.of(this::review);
    private final Timer reoptimization = Timer.of(this::reoptimize);
    private Blueprint blueprint;
    private HeadLsp active;
    private @Nullable HeadLsp successor;
    private @Nullable Deletion deletion;
    private @Nullable AdminStatus adminStatus;
    private boolean closed;
    /** Whether the active LSP is the first, and so may be one that was there before a restart. */
    private boolean first = true;

    HeadTunnel(Tunnels tunnels, Blueprint blueprint, @Nullable Slot slot, Runnable onChange) {
        this.tunnels = tunnels;
        this.timers = tunnels.trees().node().timers();
        this.blueprint = blueprint;
        this.slot = slot;
        this.onChange = onChange;
        this.adminStatus = wantedAdminStatus();
        this.active = newLsp(blueprint, slot == null ? tunnels.newLspId(blueprint) : tunnels.firstLspId(blueprint));
        noteActive();
        connect();
    }

    /** What a packet that enters the tunnel becomes. */
    public List<Copy> copies() {
        return active.copies();
    }

    /** The active LSP's sub-LSP to a leaf, if it is up. */
    public @Nullable SubLsp working(IpAddress to) {
        return active.lsp().instances(to).stream()
                .filter(SubLsp::isUp)
                .findFirst()
                .orElse(null);
    }

    /** Why a leaf is down, if it is. */
    public @Nullable ErrorSpec failure(IpAddress to) {
        HeadLeaf leaf = active.leaf(to);
        return leaf == null ? null : leaf.failure();
    }

    /** Adds a leaf or changes its path, without looking at any other. */
    public void graft(Leaf leaf) {
        if (put(leaf)) {
            reoptimize();
        }
    }

    public void close() {
        closed = true;
        timers.cancel(review);
        timers.cancel(reoptimization);
        dropSuccessor();
        active.upstream().setInlet(null);
        if (slot != null) {
            slot.clear();
            tunnels.forget(blueprint);
        }
        replaced.forEach(HeadLsp::close);
        if (blueprint.has(Tunnel.Option.GRACEFUL_TEARDOWN)) {
            deletion = new Deletion(active);
        } else {
            active.close();
        }
    }

    Blueprint blueprint() {
        return blueprint;
    }

    public void update(Blueprint newBlueprint, List<Leaf> leaves) {
        boolean needsNewLsp = newBlueprint.needsNewLspAfter(blueprint);
        blueprint = newBlueprint;
        if (!Objects.equals(adminStatus, wantedAdminStatus())) {
            adminStatus = wantedAdminStatus();
            living().forEach(lsp -> lsp.setAdminStatus(adminStatus));
            connect();
        }
        Set<IpAddress> listed = leaves.stream().map(Leaf::to).collect(Collectors.toSet());
        wanted.keySet().stream().filter(to -> !listed.contains(to)).toList().forEach(this::prune);
        for (Leaf leaf : leaves) {
            needsNewLsp |= put(leaf);
        }
        if (needsNewLsp) {
            reoptimize();
        }
    }

    void prune(IpAddress to) {
        if (wanted.remove(to) != null) {
            active.lsp().report(LspEvent.Kind.LEAF_PRUNED, to, null);
            living().forEach(lsp -> lsp.prune(to));
            replaced.forEach(lsp -> lsp.prune(to));
            leafChanged(to);
        }
    }

    /** Signals the whole tree again as a new LSP, which takes over once it reaches every leaf that the old one does. */
    void reoptimize() {
        timers.cancel(reoptimization);
        dropSuccessor();
        HeadLsp next = newLsp(blueprint, tunnels.newLspId(blueprint));
        successor = next;
        wanted.values().forEach(next::graft);
        wanted.keySet().stream().filter(active::isUp).forEach(missing::add);
        touch();
    }

    void retryLeavesThatFailedHere() {
        living().forEach(lsp -> lsp.headLeaves().forEach(HeadLeaf::retryIfFailedHere));
    }

    void betterPathExists(HeadLsp lsp, IpAddress to) {
        Leaf leaf = wanted.get(to);
        if (leaf == null || !lsp.equals(successor != null ? successor : active)) {
            return;
        }
        if (movesBySubGroup()) {
            lsp.graft(leaf);
        } else {
            timers.setNoLaterThan(reoptimization, GATHER_NS);
        }
    }

    /** RFC 4090 §6.5.2: an LSP that runs on a backup is replaced, as soon as a new one can reach its leaves. */
    void repaired(HeadLsp lsp) {
        if (!closed && lsp.equals(successor != null ? successor : active)) {
            timers.setNoLaterThan(reoptimization, GATHER_NS);
        }
    }

    boolean mayResume(HeadLsp lsp) {
        return first && !closed && lsp.equals(active);
    }

    void resume(int lspId, Constraints constraints) {
        LspId id = new LspId(blueprint.session(), blueprint.sender(), lspId);
        boolean unchanged = Placement.constraintsOf(blueprint.attributes(null)).equals(constraints);
        boolean outdated = successor != null || !unchanged;
        dropSuccessor();
        active.upstream().setInlet(null);
        active.close();
        active.lsp().dropUnused();
        active = newLsp(unchanged ? blueprint : blueprint.withConstraints(constraints), id);
        wanted.values().forEach(active::graft);
        noteActive();
        connect();
        if (outdated) {
            reoptimize();
        }
    }

    void leafChanged(IpAddress to) {
        if (successor != null && active.isUp(to) && !successor.isUp(to)) {
            missing.add(to);
        } else {
            missing.remove(to);
        }
        touch();
    }

    void pathChanged(HeadLsp lsp, PathState path) {
        if (deletion != null && lsp.equals(active)) {
            deletion.pathChanged(path);
        }
    }

    void touch() {
        if (!closed) {
            timers.setNoLaterThan(review, 0);
        }
    }

    /** Takes in a leaf, and tells whether only a new LSP can give it its path without loss. */
    private boolean put(Leaf leaf) {
        if (leaf.equals(wanted.put(leaf.to(), leaf))) {
            return false;
        }
        boolean needsNewLsp = active.isUp(leaf.to()) && !movesBySubGroup();
        if (!needsNewLsp) {
            living().forEach(lsp -> lsp.graft(leaf));
        }
        return needsNewLsp;
    }

    private boolean movesBySubGroup() {
        return blueprint.has(Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP)
                && !active.lsp().id().isPointToPoint();
    }

    private void review() {
        HeadLsp next = successor;
        if (next != null && missing.isEmpty() && (next.isUsable() || !active.hasLeavesUp()) && !awaitsRecovery()) {
            successor = null;
            first = false;
            active.leave();
            active.upstream().setInlet(null);
            replaced.add(active);
            active = next;
            noteActive();
            if (slot != null) {
                slot.changeLsp();
            }
            active.lsp().report(LspEvent.Kind.SWITCHED, null, null);
            connect();
            return; // The entry is derived first, and that leads back here.
        }
        connect();
        if (!replaced.isEmpty() && (slot == null || slot.isSettled())) {
            List<HeadLsp> drained = List.copyOf(replaced);
            replaced.clear();
            timers.set(Timer.of(() -> drained.forEach(HeadLsp::close)), DRAIN_NS);
        }
        onChange.run();
    }

    /** Gives the active LSP the tunnel's forwarding entry, or takes it away while the LSP must carry nothing. */
    private void connect() {
        Upstream upstream = active.upstream();
        boolean connected = upstream.inlet() != null;
        // A graft that is not answered yet does not stop the traffic of an LSP with integrity.
        boolean carries =
                !blueprint.has(Tunnel.Option.ADMIN_DOWN) && (active.isUsable() || (connected && active.hasLeavesUp()));
        if (carries && !connected) {
            upstream.setInlet(new Inlet(LabelSpace.NONE, slot));
            active.lsp().touch();
        } else if (!carries) {
            upstream.setInlet(null);
            if (slot != null) {
                slot.clear();
            }
        }
        if (!carries && !replaced.isEmpty()) {
            timers.setNoLaterThan(review, DRAIN_NS);
        }
    }

    private @Nullable AdminStatus wantedAdminStatus() {
        if (blueprint.has(Tunnel.Option.ADMIN_DOWN)) {
            return new AdminStatus(AdminStatus.REFLECT | AdminStatus.ADMINISTRATIVELY_DOWN);
        }
        return null;
    }

    private void dropSuccessor() {
        if (successor != null) {
            successor.close();
            successor = null;
            missing.clear();
        }
    }

    private List<HeadLsp> living() {
        return successor == null ? List.of(active) : List.of(active, successor);
    }

    /** After a restart, leaves that are not known to be up may be getting traffic all the same. */
    private boolean awaitsRecovery() {
        boolean awaits = first
                && tunnels.trees().node().isRecovering()
                && active.headLeaves().stream().anyMatch(HeadLeaf::isPending);
        if (awaits) {
            timers.setNoLaterThan(review, GATHER_NS);
        }
        return awaits;
    }

    private void noteActive() {
        if (slot != null) {
            tunnels.remember(blueprint, active.lsp().id());
        }
    }

    private HeadLsp newLsp(Blueprint plan, LspId id) {
        return new HeadLsp(this, plan, tunnels.trees(), id, adminStatus);
    }
}
