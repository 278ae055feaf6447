package io.espalier.rsvp.engine.reroute;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.message.Reached;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.PathSender;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.BypassStatus;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The point of local repair (RFC 4090 §6). The forwarding table switches to a backup by itself. When the engine hears of
 * the failure it makes the backup the branch, so that the switch is never undone, and signals it.
 */
public final class LocalRepair implements Extension {
    private static final int IN_USE = RecordedHop.Address.LOCAL_PROTECTION_IN_USE;

    private final Node node;
    private final Placement placement;
    private final Followers followers;
    private final Bypasses bypasses;
    private final Detours detours;
    private final Repairs repairs;
    private final Farewells farewells;
    private final ResumedRepairs resumed;
    private final Map<Branch, Guard> guards = new LinkedHashMap<>();

    /** What the next hop had answered, for the merge point's answer to be presumed from. */
    private record Answer(SubLsp subLsp, Cover cover, Reached reached, int pathMtu, List<RsvpObject> others) {}

    public LocalRepair(Trees trees, Neighbors neighbors, Placement placement, Tunnels tunnels, Followers followers) {
        this.node = trees.node();
        this.placement = placement;
        this.followers = followers;
        this.bypasses = new Bypasses(node, neighbors, tunnels);
        this.detours = new Detours(trees);
        this.farewells = new Farewells(trees);
        this.repairs = new Repairs(node);
        this.resumed = new ResumedRepairs(bypasses, detours, followers, repairs);
        node.routeQueries().watch(() -> {
            bypasses.retry();
            guards.values().forEach(Guard::databaseChanged);
        });
    }

    public void configure(List<Bypass> configured) {
        if (bypasses.configure(configured)) {
            guards.values().forEach(Guard::touch);
        }
    }

    public List<BypassStatus> bypasses() {
        return bypasses.status();
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        return repairs.steer(subLsp, resumed.steer(subLsp, step));
    }

    @Override
    public void derived(PathState path) {
        boolean asks = path.attributes().asksForProtection();
        if (!asks && guards.isEmpty()) {
            return;
        }
        repairs.announceAnswered(path).forEach(resumed::answered);
        // Any branch may have lost a leaf, of which the Path keeps no trace.
        for (Branch branch : path.lsp().branches()) {
            Guard guard = guards.get(branch);
            if (guard == null && asks && branch.adjacency() instanceof LinkAdjacency over && over.isUp()) {
                guard = new Guard(branch, over.link(), bypasses, detours);
                guards.put(branch, guard);
            }
            if (guard != null) {
                guard.touch();
            }
        }
    }

    @Override
    public void branchLost(Branch branch) {
        Guard guard = guards.remove(branch);
        if (guard == null) {
            return;
        }
        List<Answer> answers = new ArrayList<>();
        DetourLsp detour = detours.find(branch.lsp(), branch.neighbor());
        guard.ready().forEach((subLsp, cover) -> {
            ResvState resv = subLsp.resv();
            boolean works = cover.bypass() != null
                    ? cover.bypass().isUp()
                    : detour != null && detour.working(subLsp.destination()) != null;
            if (works && resv != null && branch.equals(subLsp.branch())) {
                answers.add(new Answer(subLsp, cover, subLsp.reached(), resv.pathMtu(), resv.others()));
            }
        });
        if (!answers.isEmpty()) {
            node.count(Counter.LOCAL_REPAIRS);
            farewells.leave(branch);
            repair(branch, answers, detour);
        }
        guard.close();
    }

    @Override
    public void branchAdded(Branch branch) {
        if (branch.adjacency() instanceof BypassTunnel bypass) {
            bypass.repaired().add(branch);
        }
    }

    @Override
    public void branchRemoved(Branch branch) {
        if (branch.adjacency() instanceof BypassTunnel bypass) {
            bypass.repaired().remove(branch);
        }
        Guard guard = guards.remove(branch);
        if (guard != null) {
            guard.close();
        }
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        PathState path = subLsp.path();
        repairs.forget(subLsp);
        if (path.attributes().asksForProtection()) {
            resumed.forget(subLsp);
            if (path.lsp().instances(subLsp.destination()).stream()
                    .noneMatch(other -> other.path().attributes().asksForProtection())) {
                node.notes().erase(CoverNote.key(subLsp));
            }
        }
    }

    /** All at once: an entry derived half way through would have some copies twice, and upstream would hear of a loss. */
    private void repair(Branch lost, List<Answer> answers, @Nullable DetourLsp detour) {
        Map<PathState, List<SubLsp>> byPath = new LinkedHashMap<>();
        for (Answer answer : answers) {
            SubLsp subLsp = answer.subLsp();
            BypassTunnel bypass = answer.cover().bypass();
            if (bypass != null) {
                subLsp.place(
                        new Step.Forward(bypass, answer.cover().route(), null),
                        lost.lsp().branchOver(bypass),
                        null);
            } else {
                SubLsp leader = requireNonNull(requireNonNull(detour).working(subLsp.destination()));
                subLsp.place(
                        followers.follow(subLsp, leader), new Outlet.Joined(requireNonNull(leader.outlet())), null);
            }
            repairs.begin(subLsp, CoverNote.of(lost.neighbor(), answer.cover()));
            repairs.announce(subLsp);
            byPath.computeIfAbsent(subLsp.path(), key -> new ArrayList<>()).add(subLsp);
        }
        for (SubLsp unprotected : lost.subLsps()) {
            unprotected.place(null, null, null);
            unprotected.placeAfresh();
        }
        for (PathState path : byPath.keySet()) {
            placement.place(path);
            PathSender.send(path);
        }
        answers.forEach(this::presume);
        for (Upstream upstream : lost.lsp().upstreams()) {
            upstream.feeds().stream()
                    .filter(feed -> !feed.isInstalled()
                            && feed.isReserved()
                            && (feed.members().iterator().next().protectionFlags() & IN_USE) != 0)
                    .forEach(Feed::markInstalled);
        }
        // RFC 4090 §6.5.1
        byPath.forEach((path, subLsps) -> PathErrors.advise(path, subLsps, RsvpError.LOCALLY_REPAIRED));
    }

    /** The merge point's label is known from the recorded route, and holds until its Resv comes or is overdue. */
    private void presume(Answer answer) {
        SubLsp subLsp = answer.subLsp();
        OutPath outPath = subLsp.outPath();
        if (outPath == null) {
            return;
        }
        int label = answer.cover().label();
        ResvState resv = outPath.resvs().stream()
                .filter(each -> each.isPresumed() && each.label() == label)
                .findFirst()
                .orElseGet(() -> new ResvState(outPath, outPath.branch().neighbor(), label));
        resv.heard(node.timeValues(), null);
        resv.setPresumed(true);
        resv.describe(answer.pathMtu(), answer.others());
        subLsp.reserve(resv, answer.reached());
    }
}
