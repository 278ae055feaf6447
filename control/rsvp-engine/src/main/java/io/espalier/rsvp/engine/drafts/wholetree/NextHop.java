package io.espalier.rsvp.engine.drafts.wholetree;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.path.OutgoingPath;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.time.Timers;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one next hop is told of a tree. That is one Path, but for the time in which its name changes: the old Path then
 * carries the traffic until the new one has been answered for the same leaves.
 */
final class NextHop {
    /** How long a replaced Path stays, for the packets that are still under its label. */
    private static final long DRAIN_NS = Duration.ofSeconds(1).toNanos();

    private final Subtree subtree;
    private final Adjacency adjacency;
    private final Dialect dialect;
    private final Timers timers;
    private final Timer response = Timer.of(this::giveUp);
    private final Timer drain = Timer.of(this::dropReplaced);
    private final List<Outgoing> all = new ArrayList<>(1);
    private @Nullable Outgoing newest;
    private @Nullable Outgoing carrying;

    NextHop(Subtree subtree, Adjacency adjacency) {
        this.subtree = subtree;
        this.adjacency = adjacency;
        this.dialect = subtree.speaker().dialect();
        this.timers = subtree.trees().node().timers();
    }

    Subtree subtree() {
        return subtree;
    }

    Neighbor neighbor() {
        return adjacency.neighbor();
    }

    boolean hasReplied() {
        return all.stream().anyMatch(Outgoing::hasReplied);
    }

    /** Whether what is said of this Path is still news of the tree. */
    boolean isInUse(Outgoing outgoing) {
        return outgoing.equals(newest) || outgoing.equals(carrying);
    }

    @Nullable
    Branch branch() {
        Lsp lsp = subtree.lsp();
        return lsp == null ? null : lsp.branch(adjacency);
    }

    List<SubLsp> subLsps() {
        Branch branch = branch();
        return branch == null ? List.of() : branch.subLsps();
    }

    /** Sends the Path that the branch's sub-LSPs call for, and gives them the answer. */
    void derive(Branch branch) {
        Outgoing wanted = offer(branch);
        if (wanted == null) {
            return;
        }
        Outgoing old = carrying;
        if (old == null || wanted.leaves().stream().allMatch(leaf -> wanted.reaches(leaf) || !old.reaches(leaf))) {
            carrying = wanted;
        }
        if (old != null && !old.equals(carrying) && wanted.leaves().stream().anyMatch(old::reaches)) {
            timers.set(drain, DRAIN_NS);
        }
        if (!drain.isSet()) {
            dropReplaced();
        }
        List<SubLsp> subLsps = branch.subLsps();
        Reservations.derive(branch, subLsps, requireNonNull(carrying).answer());
        chase(wanted, subLsps);
    }

    void close() {
        timers.cancel(response);
        timers.cancel(drain);
        newest = null;
        carrying = null;
        dropReplaced();
    }

    /** Passes an error for some of the leaves towards the ingress. */
    void fail(Predicate<SubLsp> failed, ErrorSpec error) {
        Map<PathState, List<SubLsp>> byPath = new LinkedHashMap<>();
        for (SubLsp subLsp : SubLsp.among(subLsps(), failed)) {
            byPath.computeIfAbsent(subLsp.path(), path -> new ArrayList<>()).add(subLsp);
        }
        Branch branch = branch();
        byPath.forEach((path, subLsps) -> {
            PathFault fault = new PathFault(path, subLsps, error, Map.of(), List.of(), branch, List.of());
            if (!fault.isNotice()) {
                subLsps.forEach(subLsp -> subLsp.failedDownstream(error));
            }
            PathErrors.raise(fault);
        });
    }

    /** Null if leaves had to be refused, which brings another derivation. */
    private @Nullable Outgoing offer(Branch branch) {
        List<SubLsp> subLsps = branch.subLsps();
        Map<IpAddress, List<ExplicitHop>> routes = routesOf(subLsps);
        PathState path = subLsps.get(0).path();
        Incoming incoming = subtree.newestOf(path);
        LspId name = dialect.name(
                subtree.id(),
                newest == null ? null : newest.name(),
                incoming == null ? null : incoming.name(),
                routes.keySet());
        if (name == null) {
            subLsps.forEach(subLsp -> subLsp.refuse(SystemErrors.STATE_LIMIT));
            return null;
        }
        Outgoing known = all.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElse(null);
        List<RsvpObject> upstream = incoming == null ? List.of() : incoming.objects();
        Offer offer = new Offer(
                subtree.id(), named(name, path, branch), routes, upstream, known == null ? List.of() : known.sent());
        RsvpMessage message = fitting(offer);
        if (message == null) {
            refuseExcess(offer, subLsps);
            if (known == null) {
                dialect.closed(name);
            }
            return null;
        }
        Outgoing outgoing = known != null ? known : open(name);
        if (!outgoing.leaves().containsAll(routes.keySet()) || !response.isSet()) {
            timers.set(response, dialect.patienceNs(upstream));
        }
        outgoing.send(dialect.envelope(name, neighbor()), message, new LinkedHashSet<>(routes.keySet()));
        newest = outgoing;
        return outgoing;
    }

    /** The leaves that have been signalled come first, so that a graft changes nothing for them. */
    private Map<IpAddress, List<ExplicitHop>> routesOf(List<SubLsp> subLsps) {
        Map<IpAddress, List<ExplicitHop>> unordered = new LinkedHashMap<>();
        for (SubLsp subLsp : subLsps) {
            List<ExplicitHop> route = new ArrayList<>(((Step.Forward) requireNonNull(subLsp.step())).route());
            IpAddress leaf = subLsp.destination();
            if (!(route.get(route.size() - 1) instanceof ExplicitHop.Prefix last
                    && last.address().equals(leaf))) {
                route.add(ExplicitHop.loose(leaf));
            }
            unordered.putIfAbsent(leaf, route);
        }
        Map<IpAddress, List<ExplicitHop>> routes = new LinkedHashMap<>();
        for (IpAddress leaf : newest == null ? Set.<IpAddress>of() : newest.leaves()) {
            routes.compute(leaf, (key, none) -> unordered.get(leaf));
        }
        routes.putAll(unordered);
        return routes;
    }

    private static PathMessage named(LspId name, PathState path, Branch branch) {
        PathMessage common = new OutgoingPath(path, branch).common(path.group(), true);
        return new PathMessage(
                name,
                SubGroup.NONE,
                common.hop(),
                common.timeValues(),
                common.attributes(),
                common.recorded(),
                List.of());
    }

    private @Nullable RsvpMessage fitting(Offer offer) {
        RsvpMessage message = dialect.path(offer);
        return message != null && message.length() <= neighbor().room() ? message : null;
    }

    /** The drafts cannot spread a subtree over several messages, so the latest leaves give way. */
    private void refuseExcess(Offer offer, List<SubLsp> subLsps) {
        List<IpAddress> leaves = List.copyOf(offer.routes().keySet());
        int fit = 0;
        for (int tooMany = leaves.size(); fit + 1 < tooMany; ) {
            int count = (fit + tooMany) / 2;
            Map<IpAddress, List<ExplicitHop>> some = new LinkedHashMap<>(offer.routes());
            leaves.subList(count, leaves.size()).forEach(some::remove);
            if (fitting(new Offer(offer.tree(), offer.common(), some, offer.incoming(), offer.previous())) != null) {
                fit = count;
            } else {
                tooMany = count;
            }
        }
        Set<IpAddress> excess = Set.copyOf(leaves.subList(fit, leaves.size()));
        SubLsp.among(subLsps, subLsp -> excess.contains(subLsp.destination()))
                .forEach(subLsp -> subLsp.refuse(SystemErrors.TOO_BIG));
    }

    private Outgoing open(LspId name) {
        Outgoing outgoing = new Outgoing(this, name);
        all.add(outgoing);
        subtree.speaker().opened(outgoing);
        return outgoing;
    }

    private void chase(Outgoing wanted, List<SubLsp> subLsps) {
        if (subLsps.stream().anyMatch(this::isUnanswered)) {
            wanted.await(Transmission.Awaiting.ANSWER);
        } else {
            timers.cancel(response);
            boolean failed = subLsps.stream().anyMatch(subLsp -> !wanted.reaches(subLsp.destination()));
            wanted.await(failed ? Transmission.Awaiting.RECOVERY : Transmission.Awaiting.NOTHING);
        }
    }

    private boolean isUnanswered(SubLsp subLsp) {
        return newest != null
                && newest.leaves().contains(subLsp.destination())
                && !newest.reaches(subLsp.destination())
                && subLsp.error() == null;
    }

    /** draft-yasukawa-mpls-rsvp-multicast-01 §4.2: silence counts as a PathErr. */
    private void giveUp() {
        Lsp lsp = subtree.lsp();
        if (lsp != null) {
            fail(this::isUnanswered, lsp.error(SystemErrors.NO_ANSWER));
        }
    }

    private void dropReplaced() {
        for (Outgoing outgoing : List.copyOf(all)) {
            if (!isInUse(outgoing)) {
                all.remove(outgoing);
                outgoing.tear();
                subtree.speaker().closed(outgoing);
            }
        }
    }
}
