package io.espalier.rsvp.engine.drafts.reoptimization;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Acts on a better route itself, where a router would otherwise tell the ingress of it. The leaves are first signalled
 * along the new route in a sub-group of this router's own, the scout. When that is up they follow it, and it goes.
 * Nothing changes upstream but the recorded routes.
 */
public final class BranchReoptimization implements Extension {
    private static final long PATIENCE_NS = Duration.ofSeconds(5).toNanos();

    private final Node node;
    private final Map<PathState, Move> byScout = new HashMap<>();
    private final Map<SubLsp, Move> byLeaf = new HashMap<>();

    public BranchReoptimization(Node node) {
        this.node = node;
    }

    @Override
    public boolean intercepts(PathFault fault) {
        Move move = byScout.get(fault.path());
        if (move != null) {
            if (!fault.isNotice()) {
                move.abandon();
            }
            return true;
        }
        PathState path = fault.path();
        if (fault.from() != null || !fault.error().error().equals(RsvpError.PREFERABLE_PATH) || !isPermitted(path)) {
            return false;
        }
        List<SubLsp> leaves = SubLsp.among(fault.subLsps(), leaf -> !byLeaf.containsKey(leaf));
        SubGroup group = leaves.isEmpty() ? null : path.lsp().newSubGroup();
        if (group != null) {
            new Move(fault.narrowed(leaves, fault.error()), group).start();
        }
        return group != null || leaves.isEmpty();
    }

    /** The previous hop knows nothing of a scout. */
    @Override
    public boolean holdsBack(PathState path) {
        return byScout.containsKey(path);
    }

    @Override
    public void derived(PathState path) {
        Move move = byScout.get(path);
        if (move != null) {
            move.review();
        }
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        SubLsp scout = scoutToFollow(subLsp);
        return scout == null ? step : requireNonNull(scout.step());
    }

    /** A leaf borrows its scout's answer until it has its own, and so is never down. */
    @Override
    public void placed(PathState path, List<SubLsp> subLsps) {
        for (SubLsp leaf : subLsps) {
            SubLsp scout = scoutToFollow(leaf);
            Branch branch = leaf.branch();
            SubGroup group = scout == null || branch == null ? null : groupOn(branch, path);
            if (scout != null && branch != null && group != null) {
                ResvState answer = requireNonNull(scout.resv());
                OutPath outPath = new OutPath(path, branch, group);
                ResvState borrowed = new ResvState(outPath, branch.neighbor(), answer.label());
                borrowed.heard(node.timeValues(), null);
                borrowed.describe(answer.pathMtu(), answer.others());
                leaf.carryIn(outPath);
                leaf.reserve(borrowed, scout.reached());
            }
        }
    }

    @Override
    public void reserved(ResvState resv) {
        for (SubLsp leaf : byLeaf.isEmpty() ? List.<SubLsp>of() : List.copyOf(resv.subLsps())) {
            SubLsp scout = scoutToFollow(leaf);
            if (scout != null && Objects.equals(scout.branch(), leaf.branch())) {
                subLspRemoved(leaf);
            }
        }
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        Move move = byLeaf.remove(subLsp);
        if (move != null) {
            move.done(subLsp);
        }
    }

    private boolean isPermitted(PathState path) {
        // With LSP integrity, a scout that failed would take the whole tree down.
        return node.options().drafts()
                && path.upstream().adjacency() != null
                && path.lsp().id().isStandard()
                && !path.lsp().id().isPointToPoint()
                && path.attributes().hasFlag(AttributeFlags.BRANCH_REOPTIMIZATION)
                && !path.attributes().hasFlag(AttributeFlags.LSP_INTEGRITY_REQUIRED);
    }

    private @Nullable SubLsp scoutToFollow(SubLsp leaf) {
        Move move = byLeaf.get(leaf);
        SubLsp scout = move == null || !move.following ? null : move.scouts.get(leaf);
        return scout != null && scout.isUp() && scout.step() instanceof Step.Forward ? scout : null;
    }

    private static @Nullable SubGroup groupOn(Branch branch, PathState path) {
        return branch.outPath(path.group()) == null ? path.group() : path.lsp().newSubGroup();
    }

    /** Some leaves of one Path on their way to a better route. */
    private final class Move extends Timer {
        private final PathFault notice;
        private final PathState scout;
        private final Map<SubLsp, SubLsp> scouts = new LinkedHashMap<>();
        private boolean following;

        Move(PathFault notice, SubGroup group) {
            this.notice = notice;
            this.scout = notice.path().upstream().openPath(group, notice.path().attributes());
        }

        void start() {
            PathState path = notice.path();
            RsvpHop hop = new RsvpHop(
                    requireNonNull(path.upstream().adjacency()).neighbor().address(), path.upstreamHandle());
            TimeValues lifetime = new TimeValues(Duration.ofNanos(PATIENCE_NS).toMillis());
            scout.hear(
                    new PathMessage(
                            path.lsp().id(),
                            scout.group(),
                            hop,
                            lifetime,
                            path.attributes(),
                            path.recorded(),
                            List.of()),
                    null);
            byScout.put(scout, this);
            for (SubLsp leaf : notice.subLsps()) {
                scouts.put(leaf, scout.add(leaf.descriptor()));
                byLeaf.put(leaf, this);
            }
            node.timers().set(this, PATIENCE_NS);
        }

        void review() {
            if (scout.isRemoved()) {
                end();
            } else if (!following && scouts.values().stream().allMatch(SubLsp::isUp)) {
                following = true;
                for (SubLsp leaf : List.copyOf(scouts.keySet())) {
                    if (Objects.equals(
                            leaf.branch(), requireNonNull(scouts.get(leaf)).branch())) {
                        subLspRemoved(leaf);
                    } else {
                        leaf.placeAfresh();
                    }
                }
            }
        }

        void done(SubLsp leaf) {
            SubLsp own = requireNonNull(scouts.remove(leaf));
            // The Path may be in the middle of its own removal, so its list is changed later.
            node.timers().set(Timer.of(() -> scout.prune(own::equals, LspEvent.Kind.LEAF_PRUNED)), 0);
        }

        /** The ingress is told of the better route after all. */
        void abandon() {
            List<SubLsp> left = List.copyOf(scouts.keySet());
            end();
            if (!following && !left.isEmpty()) {
                PathErrors.sendOn(notice.narrowed(left, notice.error()));
            }
        }

        @Override
        protected void expire() {
            abandon();
        }

        private void end() {
            node.timers().cancel(this);
            scouts.keySet().forEach(byLeaf::remove);
            scouts.clear();
            if (byScout.remove(scout) != null) {
                scout.remove(LspEvent.Kind.LEAF_PRUNED);
                scout.lsp().release(scout.group());
            }
        }
    }
}
