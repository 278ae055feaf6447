package io.espalier.rsvp.engine.reroute;

import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The sub-LSPs whose packets go on as those of another: a detour's at its merge point, and a protected LSP's while its
 * detour is in use. A follower keeps its leader alive (RFC 4090 §7.1.3).
 */
public final class Followers implements Extension {
    private final Map<SubLsp, Set<SubLsp>> byLeader = new HashMap<>();
    private final Map<Lsp, Set<SubLsp>> byLeadersLsp = new HashMap<>();

    /** What each follower's entry was last derived from. Two LSPs may follow each other, so only news is passed on. */
    private final Map<SubLsp, List<Copy>> derivedFrom = new HashMap<>();

    Step follow(SubLsp follower, SubLsp leader) {
        if (!leader.equals(follower.leader())) {
            leave(follower);
            follower.follow(leader);
            byLeader.computeIfAbsent(leader, key -> new LinkedHashSet<>(2)).add(follower);
            byLeadersLsp
                    .computeIfAbsent(leader.path().lsp(), key -> new LinkedHashSet<>(2))
                    .add(follower);
        }
        return new Step.Follow();
    }

    /** A follower that is reviewed stays with a leader that works. This runs before the others of its package. */
    @Override
    public Step steer(SubLsp subLsp, Step step) {
        SubLsp leader = subLsp.leader();
        if (leader != null && leader.isReserved()) {
            return new Step.Follow();
        }
        leave(subLsp);
        return step;
    }

    @Override
    public boolean sustains(SubLsp subLsp) {
        return !byLeader.isEmpty() && byLeader.containsKey(subLsp);
    }

    @Override
    public void derived(PathState path) {
        if (byLeader.isEmpty()) {
            return;
        }
        for (SubLsp leader : path.subLsps()) {
            for (SubLsp follower : byLeader.getOrDefault(leader, Set.of())) {
                if (leader.isReserved()
                        && follower.outlet() instanceof Outlet.Joined joined
                        && joined.other().equals(leader.outlet())) {
                    follower.path().touch();
                } else {
                    follower.review();
                }
            }
        }
    }

    @Override
    public void replicated(Upstream upstream, @Nullable ForwardingEntry entry) {
        if (byLeader.isEmpty()) {
            return;
        }
        for (Feed feed : upstream.feeds()) {
            if (feed.outlet() instanceof Outlet.Joined joined) {
                List<Copy> copies = List.copyOf(joined.copies());
                for (SubLsp member : feed.members()) {
                    if (member.leader() != null) {
                        derivedFrom.put(member, copies);
                    }
                }
            }
        }
        for (SubLsp follower : byLeadersLsp.getOrDefault(upstream.lsp(), Set.of())) {
            if (follower.outlet() instanceof Outlet.Joined joined
                    && !joined.copies().equals(derivedFrom.get(follower))) {
                follower.path().lsp().touch();
            }
        }
    }

    @Override
    public void refusing(SubLsp subLsp, ErrorSpec error) {
        leave(subLsp);
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        if (!byLeader.isEmpty()) {
            leave(subLsp);
            byLeader.getOrDefault(subLsp, Set.of()).forEach(SubLsp::review);
        }
    }

    private void leave(SubLsp follower) {
        SubLsp leader = follower.leader();
        if (leader == null) {
            return;
        }
        follower.follow(null);
        derivedFrom.remove(follower);
        PathState path = leader.path();
        byLeadersLsp.computeIfPresent(path.lsp(), (lsp, all) -> all.remove(follower) && all.isEmpty() ? null : all);
        if (byLeader.computeIfPresent(leader, (key, all) -> all.remove(follower) && all.isEmpty() ? null : all)
                == null) {
            // Not now: a list of sub-LSPs may be in the midst of being walked.
            path.lsp().node().timers().set(Timer.of(() -> release(path)), 0);
        }
    }

    private static void release(PathState path) {
        Head head = path.upstream().head();
        if (head != null) {
            head.leavesChanged(path);
        } else if (path.hasLapsed()) {
            path.lapse(LspEvent.Kind.LEAF_PRUNED);
        }
    }
}
