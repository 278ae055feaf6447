package io.espalier.rsvp.engine.reroute;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.admission.Claim;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the backups of one branch planned, signalled and installed, ahead of any failure. */
final class Guard extends Timer implements Claim.Holder {
    /** A plan looks at every leaf of the branch, so changes are gathered first. */
    private static final long GATHER_NS = Duration.ofMillis(10).toNanos();

    private final Branch branch;
    private final Node node;
    private final Detours detours;
    private final Planner planner;
    private final Set<BypassTunnel> watched = new LinkedHashSet<>();
    private Map<SubLsp, Cover> ready = Map.of();
    private Map<BypassTunnel, Claim> guarantees = Map.of();

    Guard(Branch branch, Link link, Bypasses bypasses, Detours detours) {
        this.branch = branch;
        this.node = bypasses.node();
        this.detours = detours;
        this.planner = new Planner(branch, link, bypasses, detours, this::touch);
    }

    /** The covers that the forwarding table has been given. */
    Map<SubLsp, Cover> ready() {
        return ready;
    }

    void touch() {
        if (branch.equals(branch.lsp().branch(branch.adjacency()))) {
            node.timers().setNoLaterThan(this, GATHER_NS);
        }
    }

    void databaseChanged() {
        planner.doubtRoutes();
        touch();
    }

    void close() {
        node.timers().cancel(this);
        watch(Set.of());
        guarantees.values().forEach(Claim::release);
        guarantees = Map.of();
        DetourLsp detour = detours.find(branch.lsp(), branch.neighbor());
        if (detour != null) {
            detour.want(null, Map.of());
        }
    }

    @Override
    public void preempted() {
        touch();
    }

    @Override
    protected void expire() {
        List<Ward> wards = branch.subLsps().stream()
                .flatMap(subLsp -> Stream.ofNullable(Ward.of(subLsp, branch.neighbor())))
                .toList();
        DetourLsp old = detours.find(branch.lsp(), branch.neighbor());
        if (old != null && old.takeRefusal()) {
            planner.doubtRoutes();
        }
        Wishes wishes =
                wards.isEmpty() ? null : Wishes.of(wards.get(0).subLsp().path().attributes());
        Map<Ward, Cover> covers = wishes == null ? Map.of() : planner.plan(wards, wishes);
        watch(wishes == null ? Set.of() : planner.consulted());
        install(covers, signalDetour(covers), wishes);
    }

    private void watch(Set<BypassTunnel> bypasses) {
        watched.forEach(bypass -> bypass.guards().remove(this));
        watched.clear();
        watched.addAll(bypasses);
        watched.forEach(bypass -> bypass.guards().add(this));
    }

    private @Nullable DetourLsp signalDetour(Map<Ward, Cover> covers) {
        Map<IpAddress, List<ExplicitHop>> routes = new LinkedHashMap<>();
        PathState model = null;
        for (Map.Entry<Ward, Cover> each : covers.entrySet()) {
            if (each.getValue().bypass() == null) {
                model = each.getKey().subLsp().path();
                routes.put(each.getKey().subLsp().destination(), each.getValue().route());
            }
        }
        DetourLsp detour =
                model == null ? detours.find(branch.lsp(), branch.neighbor()) : detours.open(model, branch.neighbor());
        if (detour != null) {
            detour.want(this, routes);
        }
        return detour;
    }

    private void install(Map<Ward, Cover> covers, @Nullable DetourLsp detour, @Nullable Wishes wishes) {
        Map<SubLsp, Cover> nowReady = new LinkedHashMap<>();
        Map<Integer, Set<Copy>> backups = new HashMap<>();
        Map<BypassTunnel, Claim> claims = new LinkedHashMap<>();
        covers.forEach((ward, cover) -> {
            BypassTunnel bypass = cover.bypass();
            SubLsp leader = bypass != null || detour == null
                    ? null
                    : detour.working(ward.subLsp().destination());
            List<Copy> copies = bypass != null
                    ? bypass.copies(bypass.to(), cover.label())
                    : leader == null
                            ? List.of()
                            : requireNonNull(leader.outlet()).copies();
            if (!copies.isEmpty() && wishes != null) {
                backups.computeIfAbsent(ward.label(), label -> new LinkedHashSet<>())
                        .addAll(copies);
                int flags = cover.flags()
                        | (isGuaranteed(bypass, wishes, claims) ? RecordedHop.Address.BANDWIDTH_PROTECTION : 0);
                nowReady.put(ward.subLsp(), new Cover(bypass, cover.route(), cover.label(), flags));
            }
        });
        guarantees.values().forEach(Claim::release);
        guarantees = claims;
        Map<Integer, List<Copy>> lists = new HashMap<>();
        backups.forEach((label, copies) -> lists.put(label, List.copyOf(copies)));
        branch.protectWith(lists);
        announce(nowReady);
    }

    private boolean isGuaranteed(@Nullable BypassTunnel bypass, Wishes wishes, Map<BypassTunnel, Claim> claims) {
        if (bypass == null || !wishes.bandwidth()) {
            return wishes.bandwidth();
        }
        Session tunnel = branch.lsp().id().session();
        return claims.computeIfAbsent(bypass, key -> key.guarantees().claim(tunnel, this, wishes.demand())) != null;
    }

    private void announce(Map<SubLsp, Cover> nowReady) {
        for (SubLsp subLsp : ready.keySet()) {
            if (!nowReady.containsKey(subLsp) && branch.equals(subLsp.branch())) {
                subLsp.setProtectionFlags(0);
                node.notes().erase(CoverNote.key(subLsp));
            }
        }
        nowReady.forEach((subLsp, cover) -> {
            subLsp.setProtectionFlags(cover.flags());
            if (!cover.equals(ready.get(subLsp))) {
                node.notes()
                        .write(
                                CoverNote.key(subLsp),
                                CoverNote.of(branch.neighbor(), cover).toNote());
            }
        });
        ready = nowReady;
    }
}
