package io.espalier.rsvp.engine.restart;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Capability;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.object.RestartCap;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.forwarding.ForwardingTable;
import io.espalier.rsvp.engine.forwarding.LabelSpace;
import io.espalier.rsvp.engine.forwarding.Slot;
import io.espalier.rsvp.engine.hello.Restarts;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The restarting router's part (RFC 3473 §9.5.2, RFC 5063 §4.5.2). Previous hops send their Paths again and next hops
 * send them back; a sub-LSP waits for both, and then goes on exactly as it did, so that nothing changes downstream.
 */
public final class Recovery implements Extension, Restarts {
    private static final long TICK_NS = Duration.ofSeconds(1).toNanos();

    /** Neighbours notice a restart by the first Hello that gets through. */
    private static final int HELLOS_TO_NOTICE = 3;

    private static final int SUB_GROUP_IDS = 0xFFFF;

    private final Trees trees;
    private final Node node;
    private final Neighbors neighbors;
    private final LabelSpace labels;
    private final ForwardingTable table;
    private final Helper helper;
    private final Bindings bindings;
    private final Recollections recollections;
    private final Resumption resumption;
    private final Set<Route> nextHops = new LinkedHashSet<>();
    private final Set<SubLsp> waiting = new LinkedHashSet<>();
    private final Timer tick = Timer.of(this::tick);
    private final Duration period;
    private final long endNs;
    private long gatherUntilNs;
    private boolean gathering;

    public Recovery(
            Trees trees,
            Neighbors neighbors,
            LabelSpace labels,
            ForwardingTable table,
            Map<ForwardingKey, Inheritance.Entry> entries) {
        this.trees = trees;
        this.node = trees.node();
        this.neighbors = neighbors;
        this.labels = labels;
        this.table = table;
        this.period = node.options().recoveryTime();
        this.endNs = node.nowNs() + period.toNanos();
        entries.forEach((key, entry) -> {
            table.inherit(key, entry);
            if (key instanceof ForwardingKey.InLabel in) {
                labels.inherit(in.label());
            }
            Resumption.withBackups(entry)
                    .forEach(copy -> nextHops.add(new Route(copy.interfaceName(), copy.nextHop())));
        });
        helper = new Helper(trees);
        bindings = new Bindings(node, labels);
        recollections = new Recollections(trees);
        resumption = new Resumption(trees, recollections, entries);
        if (entries.isEmpty()) {
            node.notes().settle();
        } else {
            node.setRecovering(true);
            gathering = isEnabled() && !node.options().hello().isZero();
            gatherUntilNs =
                    node.nowNs() + HELLOS_TO_NOTICE * node.options().hello().toNanos();
            trees.offsetSubGroups(node.random().nextInt(SUB_GROUP_IDS / 4, SUB_GROUP_IDS / 4 * 3));
            node.timers().set(tick, TICK_NS);
        }
    }

    /** Makes the neighbours from before the restart known, which has them greeted at once. */
    public void greetNeighbors() {
        for (Route nextHop : nextHops) {
            Link link = node.link(nextHop.interfaceName());
            if (link != null) {
                neighbors.at(link, nextHop.nextHop());
            }
        }
        nextHops.clear();
        bindings.all().forEach(this::previousHop);
    }

    /** The bindings, from before the restart, of an LSP and of its kin. */
    public List<Binding> bindingsOfKin(LspId id) {
        return bindings.ofKin(id);
    }

    /** The adjacency of a binding, if that is a link. */
    public @Nullable Inbound previousHop(Binding binding) {
        for (Link link : node.links()) {
            if (link.reaches(binding.hop())) {
                return new LinkAdjacency(link, neighbors.at(link, binding.hop()));
            }
        }
        return null;
    }

    /** Takes note of the RECOVERY_LABEL of a Path, if it has one. */
    public void pathArrived(PathMessage path, RsvpMessage message) {
        RecoveryLabel label = node.isRecovering() ? Parts.find(message.objects(), RecoveryLabel.class) : null;
        if (label != null) {
            bindings.reminded(path.lsp(), path.hop().address(), label.label().value());
        }
    }

    public void recoveryPath(Neighbor from, RsvpMessage message) {
        PathMessage path = PathMessage.of(message, hop -> false);
        int label =
                Parts.require(message.objects(), RecoveryLabel.class).label().value();
        OutPath sent = new Lookup(trees).outPath(path.lsp(), path.group(), from, null);
        if (sent != null) {
            sent.restate();
        } else if (node.isRecovering()) {
            gatherUntilNs = Math.max(gatherUntilNs, node.nowNs() + TICK_NS);
            recollections.add(from, path, label);
            wakeLeavesOf(path);
        } else {
            node.count(Counter.DROPPED_NO_STATE);
        }
    }

    @Override
    public List<RsvpObject> capabilities() {
        if (!isEnabled()) {
            return List.of();
        }
        return List.of(
                new RestartCap(node.options().restartTime().toMillis(), node.isRecovering() ? period.toMillis() : 0),
                new Capability(
                        Capability.SENDS_RECOVERY_PATHS | (node.isRecovering() ? Capability.WANTS_RECOVERY_PATHS : 0)));
    }

    @Override
    public boolean isUrgent() {
        return node.isRecovering();
    }

    @Override
    public boolean helps(Neighbor neighbor, Duration recoveryTime, boolean wantsRecoveryPaths) {
        if (isEnabled()) {
            helper.help(neighbor, recoveryTime, wantsRecoveryPaths);
        }
        return isEnabled();
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        if (!node.isRecovering()
                || step instanceof Step.Deliver
                || step instanceof Step.Follow
                || subLsp.outlet() != null
                || !isInherited(subLsp.path())) {
            return step;
        }
        if (mustWait(subLsp.path())) {
            waiting.add(subLsp);
            return new Step.Wait();
        }
        waiting.remove(subLsp);
        Recollections.Recalled recalled = recollections.of(subLsp);
        Link link = recalled == null ? null : recalled.next().link();
        if (recalled == null || link == null || !recalled.next().isAlive()) {
            return step;
        }
        recollections.use(recalled, subLsp);
        return asBefore(subLsp, step, new LinkAdjacency(link, recalled.next()), recalled.routeTo(subLsp.destination()));
    }

    @Override
    public @Nullable SubGroup formerSubGroup(SubLsp subLsp) {
        Recollections.Recalled recalled = recollections.of(subLsp);
        Branch branch = subLsp.branch();
        if (recalled == null
                || branch == null
                || !branch.neighbor().equals(recalled.next())
                || recalled.group().equals(subLsp.path().group())) {
            return null;
        }
        // Under its old name, a Path that lists fewer leaves would prune the others.
        Set<IpAddress> here = subLsp.path().subLsps().stream()
                .filter(each -> branch.equals(each.branch()) && each.outPath() == null)
                .map(SubLsp::destination)
                .collect(Collectors.toSet());
        return recalled.leaves().stream().allMatch(leaf -> here.contains(leaf.destination())) ? recalled.group() : null;
    }

    @Override
    public @Nullable Integer formerLabel(Upstream upstream) {
        Integer label = node.isRecovering() ? bindings.former(upstream) : null;
        return label != null && labels.claim(label) ? label : null;
    }

    @Override
    public Inlet inlet(Upstream upstream, Inlet inlet) {
        bindings.write(upstream, inlet.label());
        return inlet;
    }

    @Override
    public void replicated(Upstream upstream, @Nullable ForwardingEntry entry) {
        if (entry == null) {
            bindings.erase(upstream);
        } else if (node.isRecovering()
                && upstream.paths().iterator().next().attributes().asksForProtection()) {
            Optional.ofNullable(upstream.inlet()).map(Inlet::slot).ifPresent(Slot::expectBackups);
        }
    }

    /** The previous hop would take a Resv that lists only the leaves recovered so far as the end of the others. */
    @Override
    public boolean holdsBack(PathState path) {
        return node.isRecovering()
                && path.outResvs().isEmpty()
                && path.subLsps().stream().anyMatch(subLsp -> !subLsp.isUp() && subLsp.error() == null)
                && isInherited(path);
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        waiting.remove(subLsp);
    }

    private boolean isEnabled() {
        return !node.options().restartTime().isZero();
    }

    private boolean isInherited(PathState path) {
        if (!path.lsp().id().isStandard()) {
            return false; // Only the standard signalling has messages to recover an LSP with.
        }
        Head head = path.upstream().head();
        return head != null ? resumption.isInherited(path.lsp(), head) : bindings.former(path.upstream()) != null;
    }

    /** The leaves of a Path go on together, since its next hop would prune any that were left out. */
    private boolean mustWait(PathState path) {
        Head head = path.upstream().head();
        if (head != null && !resumption.confirm(path.lsp(), head)) {
            return gathering || resumption.isResuming(path.lsp());
        }
        return gathering
                && path.subLsps().stream()
                        .anyMatch(subLsp -> !node.isLocal(subLsp.destination()) && recollections.of(subLsp) == null);
    }

    /** The way that the sub-LSP went. If it would now go another, the ingress is told, and can move it without loss. */
    private Step asBefore(SubLsp subLsp, Step step, LinkAdjacency adjacency, List<ExplicitHop> route) {
        PathState path = subLsp.path();
        if (route.isEmpty()) {
            return step;
        }
        if (!(step instanceof Step.Forward now)) {
            return new Step.Forward(adjacency, route, null);
        }
        boolean unchanged = now.adjacency().equals(adjacency) && now.route().equals(route);
        if (unchanged || (path.upstream().head() == null && now.lookedUp() == null)) {
            return step;
        }
        node.timers()
                .set(
                        Timer.of(() -> PathErrors.advise(
                                path, path.subLsps(subLsp.destination()::equals), RsvpError.PREFERABLE_PATH)),
                        0);
        return new Step.Forward(adjacency, route, null);
    }

    private void wakeLeavesOf(PathMessage message) {
        trees.kin(message.lsp()).forEach(lsp -> wake(lsp, message));
        // A tunnel's LSP may still be under another ID than the recalled one.
        resumption.unconfirmed(message.lsp().session()).forEach(lsp -> wake(lsp, message));
    }

    private void wake(Lsp lsp, PathMessage message) {
        for (S2l leaf : message.leaves()) {
            for (SubLsp instance : lsp.instances(leaf.destination())) {
                SubLsp.among(instance.path().subLsps(), waiting::remove).forEach(SubLsp::review);
            }
        }
    }

    private void tick() {
        long leftNs = endNs - node.nowNs();
        if (gathering && (node.nowNs() >= gatherUntilNs || leftNs < period.toNanos() / 2)) {
            gathering = false;
            waiting.forEach(SubLsp::review);
            waiting.clear();
        }
        table.age(!gathering);
        if (leftNs > 0) {
            node.timers().set(tick, Math.min(TICK_NS, leftNs));
            return;
        }
        node.setRecovering(false);
        recollections.settle();
        resumption.settle();
        bindings.settle();
        table.settle();
        labels.settle();
        node.notes().settle();
        trees.all().forEach(lsp -> lsp.upstreams().forEach(Upstream::releaseHeld));
    }
}
