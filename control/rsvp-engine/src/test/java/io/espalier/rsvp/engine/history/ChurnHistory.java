package io.espalier.rsvp.engine.history;

import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.simulator.Wire;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Grafts, prunes, cuts, mends and kills of control fall on a protected tree, each before the last has been dealt with.
 * Packets may be lost, but no leaf may get two copies at any instant.
 */
final class ChurnHistory {
    private static final int STEPS = 20;

    private final Draw draw;
    private final Network network;
    private final Consumer<String> log;
    private final Router ingress;
    private final List<Leaf> candidates;
    private final Set<Tunnel.Option> options;
    private Wire cut;

    ChurnHistory(Draw draw, Consumer<String> log) {
        this.draw = draw;
        this.network = draw.network();
        this.log = log;
        this.ingress = draw.router();
        this.candidates = draw.leaves(ingress, true);
        this.options = draw.protection();
    }

    void run() {
        network.impair(0, Duration.ofMillis(draw.oneIn(2) ? 5 : 0));
        network.afterEachForwardingChange(this::checkCopies);
        graftAndPrune();
        for (int step = 0; step < STEPS; step++) {
            network.run(Duration.ofMillis(draw.below(draw.oneIn(4) ? 15 : 4000)));
            switch (draw.below(8)) {
                case 0, 1, 2 -> graftAndPrune();
                case 3, 4, 5 -> cutOrMend();
                default -> restart(draw.oneIn(3) ? ingress : draw.router());
            }
            checkCopies();
        }
        if (cut != null) {
            cutOrMend();
        }
        network.settle(Duration.ofSeconds(35));
        log.accept("check");
        Invariants.checkAllUp(network);
        Invariants.checkCleanTeardown(network);
    }

    private void graftAndPrune() {
        Tunnel tunnel = Tunnel.builder("tv", 1)
                .leaves(candidates.stream().filter(leaf -> !draw.oneIn(3)).toList())
                .options(options)
                .build();
        log.accept(ingress + " " + Histories.describe(network, tunnel));
        ingress.put(tunnel);
    }

    private void cutOrMend() {
        List<Wire> used = Trace.of(ingress, "tv").crossings().keySet().stream()
                .map(crossing -> crossing.from().wire())
                .toList();
        Wire wire = cut != null ? cut : draw.any(used.isEmpty() || draw.oneIn(4) ? network.wires() : used);
        log.accept((wire.isUp() ? "cut " : "mend ") + wire.ports());
        wire.setUp(!wire.isUp());
        cut = wire.isUp() ? null : wire;
    }

    private void restart(Router router) {
        log.accept("restart " + router);
        router.stop();
        network.run(Duration.ofMillis(draw.below(2500)));
        if (draw.oneIn(4)) {
            cutOrMend();
        }
        router.restart();
    }

    private void checkCopies() {
        List<Router> receivers = Trace.of(ingress, "tv").receivers();
        if (new HashSet<>(receivers).size() < receivers.size()) {
            throw new AssertionError("a packet is doubled, and reaches " + receivers);
        }
    }
}
