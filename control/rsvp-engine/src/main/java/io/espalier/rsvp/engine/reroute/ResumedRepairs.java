package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** After a restart, puts the sub-LSPs back on their backups whose next hops failed before it, or during it. */
final class ResumedRepairs {
    private static final long RETRY_NS = Duration.ofMillis(100).toNanos();
    private static final int IN_USE = RecordedHop.Address.LOCAL_PROTECTION_IN_USE;

    private final Node node;
    private final Bypasses bypasses;
    private final Detours detours;
    private final Followers followers;
    private final Repairs repairs;
    private final Set<SubLsp> waiting = new LinkedHashSet<>();
    private final Map<SubLsp, DetourLsp> detoursOpened = new HashMap<>();
    private final Timer retry = Timer.of(this::retry);

    ResumedRepairs(Bypasses bypasses, Detours detours, Followers followers, Repairs repairs) {
        this.repairs = repairs;
        this.node = bypasses.node();
        this.bypasses = bypasses;
        this.detours = detours;
        this.followers = followers;
    }

    Step steer(SubLsp subLsp, Step step) {
        if (!node.isRecovering()
                || subLsp.outlet() != null
                || !subLsp.path().attributes().asksForProtection()) {
            return step;
        }
        CoverNote note = node.notes().read(CoverNote.key(subLsp), CoverNote::of);
        Link link = note == null
                ? null
                : node.links().stream()
                        .filter(each -> each.reaches(note.nextHop()))
                        .findFirst()
                        .orElse(null);
        if (note == null || link == null || repairs.clashesWith(subLsp, note)) {
            return step;
        }
        Neighbor nextHop = bypasses.neighbors().at(link, note.nextHop());
        // Whoever has it wait, as recovery does until the LSP's ID is sure, will have it placed again.
        if ((nextHop.isAlive() && !note.has(IN_USE)) || (step instanceof Step.Wait && note.mergePoint() != null)) {
            return step;
        }
        Step backup = note.mergePoint() == null
                ? byDetour(subLsp, note, nextHop)
                : byBypass(subLsp, note, note.mergePoint(), link);
        if (backup instanceof Step.Wait) {
            waiting.add(subLsp);
            node.timers().setNoLaterThan(retry, RETRY_NS);
        }
        if (backup != null) {
            repairs.begin(subLsp, note);
        }
        return backup != null ? backup : step;
    }

    /** The sub-LSP is on its backup again. */
    void answered(SubLsp subLsp) {
        releaseDetour(subLsp);
    }

    void forget(SubLsp subLsp) {
        waiting.remove(subLsp);
        releaseDetour(subLsp);
    }

    private @Nullable Step byBypass(SubLsp subLsp, CoverNote note, IpAddress mergePoint, Link link) {
        PathState path = subLsp.path();
        BypassTunnel bypass = note.computed()
                ? bypasses.computed(BypassSpec.of(
                        note.nextHop(),
                        note.has(RecordedHop.Address.NODE_PROTECTION),
                        mergePoint,
                        Wishes.of(path.attributes()),
                        note.booked() ? path.lsp().id().session() : null))
                : bypasses.configuredFor(link).stream()
                        .filter(each -> each.to().equals(mergePoint))
                        .findFirst()
                        .orElse(null);
        if (bypass == null || bypass.hasFailed()) {
            return null;
        }
        return bypass.isUp() ? new Step.Forward(bypass, note.route(), null) : new Step.Wait();
    }

    private @Nullable Step byDetour(SubLsp subLsp, CoverNote note, Neighbor nextHop) {
        if (!detours.canOpen(subLsp.path().lsp(), nextHop)) {
            return null;
        }
        DetourLsp detour = detours.open(subLsp.path(), nextHop);
        detoursOpened.put(subLsp, detour);
        detour.want(subLsp.destination(), note.route());
        SubLsp leader = detour.working(subLsp.destination());
        return leader == null ? new Step.Wait() : followers.follow(subLsp, leader);
    }

    /** From here on the detour's sub-LSP lasts only for as long as it is followed. */
    private void releaseDetour(SubLsp subLsp) {
        DetourLsp detour = detoursOpened.remove(subLsp);
        if (detour != null) {
            detour.want(subLsp.destination(), null);
        }
    }

    private void retry() {
        for (SubLsp subLsp : waiting) {
            subLsp.review();
            if (!node.isRecovering()) {
                releaseDetour(subLsp);
            }
        }
        waiting.clear();
    }
}
