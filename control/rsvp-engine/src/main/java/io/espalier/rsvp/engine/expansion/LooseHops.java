package io.espalier.rsvp.engine.expansion;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a sub-LSP whose next hop is loose until the host has computed strict hops to it. An LSP has one query under way
 * at a time, which names its other leaves' routes, so the expansions always form a tree.
 */
public final class LooseHops implements Extension {
    private final Node node;
    private final Routing routing;
    /** The LSPs of each tunnel that have been expanded here. They may share their bandwidth. */
    private final Map<TreeId, Map<Lsp, Expansion>> tunnels = new HashMap<>();

    public LooseHops(Node node, Routing routing) {
        this.node = node;
        this.routing = routing;
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        if (step instanceof Step.Deliver
                || subLsp.step() instanceof Step.Forward
                || subLsp.isDiverted()
                || !node.routeQueries().isAvailable()
                || targetOf(subLsp) == null) {
            return step;
        }
        Lsp lsp = subLsp.path().lsp();
        return tunnels.computeIfAbsent(lsp.id().tree(), tree -> new LinkedHashMap<>(2))
                .computeIfAbsent(lsp, Expansion::new)
                .steer(subLsp, step);
    }

    /**
     * An expansion knows nothing of where the leaves that go hop by hop will run, and may meet them again. Its strict
     * hops then forbid the repair, so the leaf is left loose.
     */
    @Override
    public boolean intercepts(PathFault fault) {
        if (fault.from() == null || !fault.error().error().equals(RsvpError.ERO_RESULTED_IN_RE_MERGE)) {
            return false;
        }
        Lsp lsp = fault.path().lsp();
        Expansion expansion = tunnels.getOrDefault(lsp.id().tree(), Map.of()).get(lsp);
        List<SubLsp> expanded = SubLsp.among(fault.subLsps(), SubLsp::isDiverted);
        if (expansion == null || expanded.isEmpty()) {
            return false;
        }
        List<SubLsp> others = SubLsp.among(fault.subLsps(), subLsp -> !subLsp.isDiverted());
        expanded.forEach(expansion::leaveLoose);
        if (!others.isEmpty()) {
            PathErrors.raise(fault.narrowed(others, fault.error()));
        }
        return true;
    }

    @Override
    public void upstreamRemoved(Upstream upstream) {
        Lsp lsp = upstream.lsp();
        if (lsp.upstreams().isEmpty()) {
            tunnels.computeIfPresent(lsp.id().tree(), (tree, lsps) -> {
                lsps.remove(lsp);
                return lsps.isEmpty() ? null : lsps;
            });
        }
    }

    private List<ExplicitHop> ahead(SubLsp subLsp) {
        List<ExplicitHop> route = subLsp.route();
        return route == null ? List.of() : routing.ahead(route);
    }

    /** The next hop, if it is loose and names one router. */
    private @Nullable IpAddress targetOf(SubLsp subLsp) {
        List<ExplicitHop> ahead = ahead(subLsp);
        return !ahead.isEmpty()
                        && ahead.get(0) instanceof ExplicitHop.Prefix hop
                        && hop.loose()
                        && hop.prefix().isHost()
                ? hop.address()
                : null;
    }

    /** The routes of an LSP's leaves, each as far as it is strict. */
    private static List<List<IpAddress>> routesOf(Lsp lsp) {
        return lsp.leaves().stream()
                .flatMap(leaf ->
                        leaf.step() instanceof Step.Forward forward ? Stream.of(forward.route()) : waitingOn(leaf))
                .map(route -> route.stream()
                        .takeWhile(hop -> hop instanceof ExplicitHop.Prefix && !hop.loose())
                        .map(hop -> ((ExplicitHop.Prefix) hop).address())
                        .toList())
                .distinct()
                .toList();
    }

    /** A leaf that has just been expanded has its route before it has its step. */
    private static Stream<List<ExplicitHop>> waitingOn(SubLsp leaf) {
        return leaf.isDiverted() && leaf.needsPlacing() ? Stream.ofNullable(leaf.route()) : Stream.empty();
    }

    private enum Verdict {
        HOP_BY_HOP,
        BLOCKED
    }

    private final class Expansion {
        private final Lsp lsp;
        private final Set<SubLsp> waiting = new LinkedHashSet<>();
        private final Map<SubLsp, Verdict> verdicts = new HashMap<>();
        private final Timer gather = Timer.of(this::ask);
        private boolean asking;

        Expansion(Lsp lsp) {
            this.lsp = lsp;
        }

        Step steer(SubLsp subLsp, Step routed) {
            Verdict verdict = verdicts.remove(subLsp);
            if (verdict == null) {
                waiting.add(subLsp);
                node.timers().setNoLaterThan(gather, 0);
                return new Step.Wait();
            }
            boolean toLeaf = subLsp.destination().equals(targetOf(subLsp));
            return verdict == Verdict.HOP_BY_HOP
                    ? routed
                    : new Step.Refuse(toLeaf ? RsvpError.NO_ROUTE : RsvpError.BAD_LOOSE_NODE);
        }

        void leaveLoose(SubLsp subLsp) {
            verdicts.put(subLsp, Verdict.HOP_BY_HOP);
            subLsp.placeAfresh();
        }

        private void ask() {
            if (asking) {
                return;
            }
            Map<SubLsp, IpAddress> targets = new LinkedHashMap<>();
            for (SubLsp subLsp : waiting) {
                IpAddress target = targetOf(subLsp);
                if (target != null && subLsp.step() instanceof Step.Wait) {
                    targets.put(subLsp, target);
                }
            }
            waiting.clear();
            verdicts.keySet().removeIf(subLsp -> !subLsp.needsPlacing());
            if (targets.isEmpty()) {
                return;
            }
            if (node.routeQueries().isAvailable()) {
                asking = true;
                node.routeQueries().ask(query(targets), answer -> answered(targets, answer));
            } else {
                targets.keySet().forEach(SubLsp::placeAfresh);
            }
        }

        private RouteQuery query(Map<SubLsp, IpAddress> targets) {
            PathAttributes attributes =
                    targets.keySet().iterator().next().path().attributes();
            Set<IpAddress> passed = targets.keySet().stream()
                    .flatMap(subLsp -> Stream.ofNullable(subLsp.path().recorded()))
                    .flatMap(List::stream)
                    .flatMap(hop -> Stream.ofNullable(RecordedRoutes.addressOf(hop)))
                    .collect(Collectors.toSet());
            Map<List<IpAddress>, Long> booked = new HashMap<>();
            for (Lsp other : tunnels.getOrDefault(lsp.id().tree(), Map.of()).keySet()) {
                if (other.equals(lsp) || attributes.style().equals(Style.SHARED_EXPLICIT)) {
                    long bandwidth = other.leaves().stream()
                            .findFirst()
                            .map(leaf ->
                                    Placement.demandOf(leaf.path().attributes()).bandwidth())
                            .orElse(0L);
                    routesOf(other).forEach(route -> booked.merge(route, bandwidth, Math::max));
                }
            }
            return new RouteQuery(
                    targets.values().stream().distinct().toList(),
                    Placement.constraintsOf(attributes),
                    RouteQuery.MOST_HOPS,
                    passed,
                    Set.of(),
                    routesOf(lsp),
                    booked);
        }

        private void answered(Map<SubLsp, IpAddress> targets, RouteAnswer answer) {
            asking = false;
            targets.forEach((subLsp, target) -> {
                if (subLsp.step() instanceof Step.Wait && target.equals(targetOf(subLsp))) {
                    follow(subLsp, target, answer);
                }
            });
            if (!waiting.isEmpty()) {
                node.timers().setNoLaterThan(gather, 0);
            }
        }

        private void follow(SubLsp subLsp, IpAddress target, RouteAnswer answer) {
            List<IpAddress> hops = answer.routes().get(target);
            if (hops == null) {
                verdicts.put(subLsp, answer.unknown().contains(target) ? Verdict.HOP_BY_HOP : Verdict.BLOCKED);
                subLsp.placeAfresh();
                return;
            }
            // The loose hop stays: its router passes over it, and a route must end at its leaf.
            List<ExplicitHop> route = new ArrayList<>();
            hops.forEach(hop -> route.add(ExplicitHop.strict(hop)));
            route.addAll(ahead(subLsp));
            subLsp.divert(List.copyOf(route));
        }
    }
}
