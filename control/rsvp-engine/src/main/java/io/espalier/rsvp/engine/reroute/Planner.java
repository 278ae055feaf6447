package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.ingress.Blueprint;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.tree.Branch;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the backups of one branch. The next hop either gets the packets or is skipped, for all leaves alike: if a
 * backup led to it and another past it, the leaves behind it would get two copies.
 */
final class Planner {
    private static final int AVAILABLE = RecordedHop.Address.LOCAL_PROTECTION_AVAILABLE;

    private final Branch branch;
    private final Link link;
    private final Bypasses bypasses;
    private final Detours detours;
    private final ComputedRoutes pastNode;
    private final ComputedRoutes roundLink;
    private final ComputedRoutes toLeafAtNextHop;
    private final Set<BypassTunnel> consulted = new LinkedHashSet<>();

    /** Covers for some of the wards. It is complete if the others have backups on the way. */
    private record Attempt(Map<Ward, Cover> covers, boolean complete) {}

    Planner(Branch branch, Link link, Bypasses bypasses, Detours detours, Runnable onRoutes) {
        this.branch = branch;
        this.link = link;
        this.bypasses = bypasses;
        this.detours = detours;
        this.pastNode = new ComputedRoutes(bypasses.node(), onRoutes);
        this.roundLink = new ComputedRoutes(bypasses.node(), onRoutes);
        this.toLeafAtNextHop = new ComputedRoutes(bypasses.node(), onRoutes);
    }

    /** The bypasses whose state the last plan depends on. */
    Set<BypassTunnel> consulted() {
        return consulted;
    }

    void doubtRoutes() {
        pastNode.doubt();
        roundLink.doubt();
        toLeafAtNextHop.doubt();
    }

    /** The covers, not all of which need be up yet. */
    Map<Ward, Cover> plan(List<Ward> wards, Wishes wishes) {
        consulted.clear();
        Map<Ward, Cover> partial = Map.of();
        for (boolean oneToOne : wishes.oneToOne() ? List.of(true, false) : List.of(false)) {
            for (boolean node : wishes.node() ? List.of(true, false) : List.of(false)) {
                Attempt attempt = node
                        ? pastNextHop(wards, wishes, oneToOne)
                        : cover(List.of(wards), 0, wishes, oneToOne ? roundLink : null);
                if (attempt.complete()) {
                    return attempt.covers();
                }
                partial = partial.isEmpty() ? attempt.covers() : partial;
            }
        }
        return partial;
    }

    private Attempt pastNextHop(List<Ward> wards, Wishes wishes, boolean oneToOne) {
        Map<List<Object>, List<Ward>> byMergePoint = new LinkedHashMap<>();
        List<Ward> atNextHop = new ArrayList<>();
        boolean allKnown = true;
        for (Ward ward : wards) {
            if (ward.canSkipNextHop()) {
                byMergePoint
                        .computeIfAbsent(
                                List.of(ward.stops().get(1).address(), ward.labelAt(1)), key -> new ArrayList<>())
                        .add(ward);
            } else if (ward.endsAtNextHop()) {
                atNextHop.add(ward);
            } else {
                allKnown = false;
            }
        }
        // RFC 4875 §15.1.2: several merge points need several copies.
        boolean branching = bypasses.node().options().branching();
        if (byMergePoint.isEmpty() || (!branching && byMergePoint.size() + atNextHop.size() > 1)) {
            return new Attempt(Map.of(), false);
        }
        Attempt past = cover(List.copyOf(byMergePoint.values()), 1, wishes, oneToOne ? pastNode : null);
        if (!atNextHop.isEmpty() && (past.complete() || !past.covers().isEmpty())) {
            // A next hop that is itself a leaf needs a label that leads no further, and only a detour gets one.
            past.covers()
                    .putAll(cover(List.of(atNextHop), 0, wishes, toLeafAtNextHop)
                            .covers());
        }
        return new Attempt(past.covers(), past.complete() && allKnown);
    }

    /**
     * @param stop the place of each group's merge point in its recorded routes
     * @param detourRoutes null for bypasses
     */
    private Attempt cover(List<List<Ward>> groups, int stop, Wishes wishes, @Nullable ComputedRoutes detourRoutes) {
        Map<Ward, Cover> covers = new LinkedHashMap<>();
        if (detourRoutes != null) {
            return new Attempt(
                    covers,
                    detours.canOpen(branch.lsp(), branch.neighbor())
                            && byDetour(groups, stop, wishes, detourRoutes, covers));
        }
        boolean complete = true;
        for (List<Ward> group : groups) {
            BypassTunnel bypass = bypassTo(group.get(0).stops(), stop, wishes);
            complete &= bypass != null;
            for (Ward ward : bypass == null ? List.<Ward>of() : group) {
                List<ExplicitHop> route = ward.routeVia(
                        List.of(ExplicitHop.strict(ward.stops().get(stop).address())), stop);
                covers.put(ward, new Cover(bypass, route, ward.labelAt(stop), flagsAt(stop)));
            }
        }
        return new Attempt(covers, complete);
    }

    /** The best bypass that is up or may yet be: a configured one, or one computed with bandwidth, or one without. */
    private @Nullable BypassTunnel bypassTo(List<RecordedRoutes.Stop> stops, int stop, Wishes wishes) {
        RecordedRoutes.Stop mergePoint = stops.get(stop);
        for (BypassTunnel bypass : bypasses.configuredFor(link)) {
            consulted.add(bypass);
            if (bypass.endsAt(mergePoint) && suits(bypass, stops, stop)) {
                return bypass;
            }
        }
        for (boolean booked :
                wishes.bandwidth() && wishes.constraints().bandwidth() > 0 ? List.of(true, false) : List.of(false)) {
            Session owner = booked ? branch.lsp().id().session() : null;
            BypassTunnel bypass = bypasses.computed(
                    BypassSpec.of(branch.neighbor().address(), stop > 0, mergePoint.address(), wishes, owner));
            if (bypass != null) {
                consulted.add(bypass);
                if (suits(bypass, stops, stop)) {
                    return bypass;
                }
            }
        }
        return null;
    }

    private boolean suits(BypassTunnel bypass, List<RecordedRoutes.Stop> stops, int stop) {
        return !bypass.hasFailed() && !bypass.leavesBy(link) && (stop == 0 || !bypass.passes(stops.get(0)));
    }

    /**
     * A detour follows a configured bypass's path, or else is computed to the last router that all leaves of its group
     * pass. It keeps off the routers beyond that, where it would merge for some of the leaves only.
     */
    private boolean byDetour(
            List<List<Ward>> groups, int stop, Wishes wishes, ComputedRoutes routes, Map<Ward, Cover> covers) {
        Map<IpAddress, List<Ward>> toCompute = new LinkedHashMap<>();
        Set<IpAddress> avoided =
                new HashSet<>(stop > 0 ? Set.of(branch.neighbor().address()) : Set.of());
        for (List<Ward> group : groups) {
            BypassTunnel model = bypasses.configuredFor(link).stream()
                    .filter(bypass -> bypass.endsAt(group.get(0).stops().get(stop)))
                    .findFirst()
                    .orElse(null);
            consulted.addAll(bypasses.configuredFor(link));
            int last = lastCommonStop(group, stop);
            if (model != null) {
                addDetours(group, Blueprint.routeTo(new Leaf(model.to(), model.path())), stop, flagsAt(stop), covers);
            } else {
                toCompute.put(group.get(0).stops().get(last).address(), group);
                group.forEach(
                        ward -> ward.stops().stream().skip(last + 1L).forEach(router -> avoided.add(router.address())));
            }
        }
        if (toCompute.isEmpty()) {
            return true;
        }

        Constraints constraints =
                wishes.bandwidth() || wishes.oneToOne() ? wishes.constraints() : wishes.withoutBandwidth();
        routes.ask(new RouteQuery(
                List.copyOf(toCompute.keySet()),
                constraints,
                wishes.hopLimit(),
                avoided,
                Set.of(branch.neighbor().address()),
                List.of(),
                booked(routes, toCompute.keySet(), constraints)));
        boolean complete = true;
        for (Map.Entry<IpAddress, List<Ward>> group : toCompute.entrySet()) {
            List<IpAddress> way = routes.to(group.getKey());
            complete &= way != null || routes.isPending();
            if (way != null) {
                addDetours(
                        group.getValue(),
                        way.stream().<ExplicitHop>map(ExplicitHop::strict).toList(),
                        lastCommonStop(group.getValue(), stop),
                        flagsAt(stop),
                        covers);
            }
        }
        return complete;
    }

    /** What the detour has booked already must not stand in its own way. */
    private static Map<List<IpAddress>, Long> booked(
            ComputedRoutes routes, Set<IpAddress> targets, Constraints constraints) {
        return constraints.bandwidth() == 0
                ? Map.of()
                : targets.stream()
                        .flatMap(target -> Stream.ofNullable(routes.to(target)))
                        .distinct()
                        .collect(Collectors.toMap(way -> way, way -> constraints.bandwidth()));
    }

    private static void addDetours(
            List<Ward> group, List<ExplicitHop> way, int mergeAt, int flags, Map<Ward, Cover> covers) {
        group.forEach(ward -> covers.put(ward, new Cover(null, ward.routeVia(way, mergeAt), ward.label(), flags)));
    }

    private static int lastCommonStop(List<Ward> group, int from) {
        List<RecordedRoutes.Stop> first = group.get(0).stops();
        int last = first.size() - 1;
        for (Ward ward : group) {
            int common = from;
            while (common < last
                    && common + 1 < ward.stops().size()
                    && ward.stops()
                            .get(common + 1)
                            .address()
                            .equals(first.get(common + 1).address())) {
                common++;
            }
            last = common;
        }
        return last;
    }

    private static int flagsAt(int stop) {
        return stop == 0 ? AVAILABLE : AVAILABLE | RecordedHop.Address.NODE_PROTECTION;
    }
}
