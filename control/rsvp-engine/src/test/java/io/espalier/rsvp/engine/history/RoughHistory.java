package io.espalier.rsvp.engine.history;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.SegmentMode;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Port;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Wire;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Anything may happen, at any moment. Whenever the network has settled the invariants must hold; once all is mended,
 * every leaf must be up; and at the end nothing may be left.
 */
final class RoughHistory {
    private static final int ROUNDS = 3;
    private static final Duration SETTLING = Duration.ofSeconds(35);
    private static final List<Tunnel.Option> OPTIONS = List.of(
            Tunnel.Option.INTEGRITY,
            Tunnel.Option.FIXED_FILTER,
            Tunnel.Option.NOTIFY,
            Tunnel.Option.GRACEFUL_TEARDOWN,
            Tunnel.Option.ADMIN_DOWN,
            Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP,
            Tunnel.Option.GENERALIZED_LABELS);
    private static final List<Tunnel.Option> PROTECTION = List.of(
            Tunnel.Option.LINK_PROTECTION,
            Tunnel.Option.NODE_PROTECTION,
            Tunnel.Option.ONE_TO_ONE,
            Tunnel.Option.BANDWIDTH_PROTECTION);

    private final Draw draw;
    private final Network network;
    private final Consumer<String> log;
    private final List<Router> ingresses = new ArrayList<>();

    RoughHistory(Draw draw, Consumer<String> log) {
        this.draw = draw;
        this.network = draw.network();
        this.log = log;
    }

    void run() {
        equip();
        for (int round = 0; round < ROUNDS; round++) {
            network.impair(draw.oneIn(2) ? 0.1 : 0, Duration.ofMillis(draw.oneIn(2) ? 20 : 0));
            for (int events = 1 + draw.below(8); events > 0; events--) {
                happen();
                network.run(Duration.ofMillis(draw.below(draw.oneIn(2) ? 15 : 3000)));
            }
            network.impair(0, Duration.ZERO);
            network.settle(SETTLING);
            log.accept("check");
            Invariants.check(network);
        }
        mend();
        network.settle(SETTLING);
        log.accept("check, with all mended");
        Invariants.checkAllUp(network);
        Invariants.checkCleanTeardown(network);
    }

    private void equip() {
        if (draw.oneIn(2)) {
            network.withBfd();
        }
        if (draw.oneIn(3)) {
            network.withTeDatabase();
        } else if (draw.routers().size() < 8 && draw.oneIn(3)) {
            draw.bypassEverything();
        }
        for (Router router : draw.routers()) {
            router.set(options -> options.packLeaves(draw.oneIn(2))
                    .reMerge(draw.any(List.of(RsvpOptions.ReMerge.values())))
                    .branching(!draw.oneIn(20))
                    .integrity(!draw.oneIn(20))
                    .p2mp(!draw.oneIn(25))
                    .leafConfirm(draw.oneIn(5))
                    .leafNotify(draw.oneIn(5))
                    .hello(draw.oneIn(6) ? Duration.ZERO : Duration.ofSeconds(1))
                    .restartTime(Duration.ofSeconds(draw.oneIn(6) ? 0 : 4))
                    .segmentsOnDemand(draw.oneIn(2) ? null : draw.any(List.of(SegmentMode.values()))));
            router.ports().stream()
                    .filter(port -> draw.oneIn(3))
                    .forEach(port -> port.set(config -> config.bandwidth(10 * Draw.MEGABIT)));
        }
        for (int count = 1 + draw.below(3); count > 0; count--) {
            ingresses.add(draw.router());
            replace(ingresses.size() - 1);
        }
        network.run(Duration.ofMillis(draw.below(2000)));
    }

    private void happen() {
        int index = draw.below(ingresses.size());
        Router router = draw.router();
        Wire wire = draw.any(network.wires());
        Port port = draw.any(wire.ports());
        switch (draw.below(12)) {
            case 0 -> replace(index);
            case 1, 2, 3 -> graftAndPrune(index);
            case 4 -> put(index, like(index).constraints(constraints()));
            case 5 -> act("reoptimize t" + index, () -> reoptimize(index));
            case 6, 7 -> act((wire.isUp() ? "cut " : "mend ") + wire.ports(), () -> wire.setUp(!wire.isUp()));
            case 8 -> act("metric of " + wire.ports(), () -> wire.setMetric(1 + draw.below(6)));
            case 9 ->
                act(
                        (router.isRunning() ? "fail " : "start ") + router,
                        router.isRunning() ? router::fail : router::start);
            case 10 -> restart(router);
            default ->
                act("flap " + port, () -> {
                    port.setCarrier(false);
                    network.run(Duration.ofMillis(draw.below(2000)));
                    port.setCarrier(true);
                });
        }
    }

    private void restart(Router router) {
        if (router.isRunning()) {
            act("restart " + router, router::stop);
            network.run(Duration.ofMillis(draw.below(3000)));
            router.restart();
        }
    }

    private void reoptimize(int index) {
        if (ingresses.get(index).isRunning()) {
            ingresses.get(index).tell((engine, nowNs) -> engine.reoptimize("t" + index, nowNs));
        }
    }

    private void replace(int index) {
        Set<Tunnel.Option> options = Stream.concat(
                        OPTIONS.stream().filter(option -> draw.oneIn(8)),
                        PROTECTION.stream().filter(option -> draw.oneIn(3)))
                .collect(Collectors.toSet());
        List<Leaf> leaves = draw.leaves(ingresses.get(index), draw.oneIn(2));
        boolean pointToPoint = !leaves.isEmpty() && draw.oneIn(10);
        put(
                index,
                Tunnel.builder("t" + index, index)
                        .pointToPoint(pointToPoint)
                        .leaves(pointToPoint ? List.of(draw.any(leaves)) : leaves)
                        .constraints(constraints())
                        .options(options));
    }

    /** The new leaves follow another tree than the old, so some of them cross it or merge with it again. */
    private void graftAndPrune(int index) {
        if (tunnel(index).pointToPoint()) {
            replace(index);
            return;
        }
        Map<IpAddress, Leaf> leaves = new LinkedHashMap<>();
        tunnel(index).leaves().stream().filter(leaf -> !draw.oneIn(4)).forEach(leaf -> leaves.put(leaf.to(), leaf));
        draw.leaves(ingresses.get(index), draw.oneIn(2)).stream()
                .filter(leaf -> draw.oneIn(2))
                .forEach(leaf -> leaves.putIfAbsent(leaf.to(), leaf));
        put(index, like(index).leaves(List.copyOf(leaves.values())));
    }

    private void mend() {
        log.accept("mend everything");
        network.wires()
                .forEach(wire -> wire.set(port -> port.bandwidth(RsvpInterface.UNLIMITED))
                        .setUp(true));
        draw.routers().stream().filter(router -> !router.isRunning()).forEach(Router::start);
        network.set(options -> options.branching(true).integrity(true).p2mp(true));
        for (int index = 0; index < ingresses.size(); index++) {
            put(
                    index,
                    like(index)
                            .leaves(tunnel(index).leaves().stream()
                                    .map(leaf -> new Leaf(leaf.to(), List.of()))
                                    .toList()));
        }
    }

    private Constraints constraints() {
        int setup = 4 + draw.below(4);
        return Constraints.NONE
                .withBandwidth(draw.below(8) * Draw.MEGABIT)
                .withPriorities(setup, setup - draw.below(2));
    }

    private Tunnel tunnel(int index) {
        return ingresses.get(index).tunnels().stream()
                .filter(tunnel -> tunnel.id() == index)
                .findFirst()
                .orElseThrow();
    }

    private Tunnel.Builder like(int index) {
        Tunnel old = tunnel(index);
        return Tunnel.builder(old.name(), index)
                .pointToPoint(old.pointToPoint())
                .leaves(old.leaves())
                .constraints(old.constraints())
                .options(old.options());
    }

    private void put(int index, Tunnel.Builder builder) {
        Tunnel tunnel = builder.build();
        act(
                ingresses.get(index) + " " + Histories.describe(network, tunnel),
                () -> ingresses.get(index).put(tunnel));
    }

    private void act(String what, Runnable action) {
        log.accept(what);
        action.run();
    }
}
