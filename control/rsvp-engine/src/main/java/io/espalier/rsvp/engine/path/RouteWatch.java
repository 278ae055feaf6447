package io.espalier.rsvp.engine.path;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Follows the routing table. A loosely routed sub-LSP that still waits for its answer takes the new route at once. One
 * that carries traffic stays, and its ingress is told that there is a better way, so that it can move without loss.
 */
public final class RouteWatch {
    /** Routes change in bursts. */
    private static final long SETTLE_NS = Duration.ofMillis(100).toNanos();

    private static final int SUB_LSPS_AT_A_TIME = 10_000;

    private final Trees trees;
    private final Routing routing;
    private final Runnable onSettled;
    private final Timer start = Timer.of(this::start);
    private final Timer resume = Timer.of(this::resume);
    private final Deque<Lsp> unchecked = new ArrayDeque<>();

    /** Runs {@code onSettled} once after each burst of changes. */
    public RouteWatch(Trees trees, Routing routing, Runnable onSettled) {
        this.onSettled = onSettled;
        this.trees = trees;
        this.routing = routing;
    }

    public void routesChanged() {
        if (!trees.all().isEmpty()) {
            trees.node().timers().setNoLaterThan(start, SETTLE_NS);
        }
    }

    private void start() {
        onSettled.run();
        unchecked.clear();
        unchecked.addAll(trees.all());
        resume();
    }

    private void resume() {
        Map<IpAddress, Optional<Adjacency>> routes = new HashMap<>();
        int checked = 0;
        while (checked < SUB_LSPS_AT_A_TIME && !unchecked.isEmpty()) {
            Lsp lsp = unchecked.remove();
            lsp.paths().forEach(path -> check(path, routes));
            checked += 1 + lsp.leaves().size();
        }
        if (!unchecked.isEmpty()) {
            trees.node().timers().set(resume, 1);
        }
    }

    private void check(PathState path, Map<IpAddress, Optional<Adjacency>> routes) {
        List<SubLsp> bettered = new ArrayList<>();
        for (SubLsp subLsp : path.subLsps()) {
            if (subLsp.step() instanceof Step.Forward step && step.lookedUp() != null && !subLsp.isDiverted()) {
                Optional<Adjacency> best = routes.computeIfAbsent(
                        step.lookedUp(), target -> Optional.ofNullable(routing.adjacencyToward(target)));
                if (!subLsp.isReserved() && !best.equals(Optional.of(step.adjacency()))) {
                    subLsp.placeAfresh();
                } else if (best.isPresent() && !best.get().equals(step.adjacency())) {
                    bettered.add(subLsp);
                }
            }
        }
        if (!bettered.isEmpty()) {
            PathErrors.advise(path, bettered, RsvpError.PREFERABLE_PATH);
        }
    }
}
