package io.espalier.rsvp.engine.history;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.simulator.Wire;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.Protection;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Only what should cost no packet happens: grafts, prunes, make-before-break, kills of control, and the cut of a
 * protected link. Every leaf that stays must get exactly one copy at every instant.
 */
final class SeamlessHistory {
    private static final int STEPS = 6;

    private final Draw draw;
    private final Network network;
    private final Consumer<String> log;
    private final Router ingress;
    private final Set<Tunnel.Option> options = EnumSet.noneOf(Tunnel.Option.class);
    private final Set<IpAddress> served = new LinkedHashSet<>();
    private final boolean explicit;
    private List<Leaf> candidates;
    private List<Leaf> leaves = List.of();
    private int megabits = 1;

    SeamlessHistory(Draw draw, Consumer<String> log) {
        this.draw = draw;
        this.network = draw.network();
        this.log = log;
        this.ingress = draw.router();
        this.explicit = draw.oneIn(2);
        this.candidates = draw.leaves(ingress, explicit);
    }

    void run() {
        equip();
        network.afterEachForwardingChange(this::checkCopies);
        graftAndPrune();
        for (int step = 0; step < STEPS; step++) {
            settle();
            change();
            if (draw.oneIn(2)) {
                network.run(Duration.ofNanos(draw.below(15_000_000)));
                restart(draw.oneIn(3) ? ingress : draw.router());
            }
        }
        settle();
        cutProtectedLink();
        served.clear();
        Invariants.checkCleanTeardown(network);
    }

    private void equip() {
        network.impair(0, Duration.ofMillis(draw.oneIn(2) ? 5 : 0));
        ingress.set(router -> router.packLeaves(draw.oneIn(2)));
        if (!draw.oneIn(3)) {
            options.addAll(draw.protection());
        }
    }

    private void change() {
        switch (draw.below(4)) {
            case 0 -> {
                megabits++;
                put();
            }
            case 1 -> {
                candidates = draw.leaves(ingress, explicit);
                leaves = candidates;
                put();
            }
            default -> graftAndPrune();
        }
    }

    private void graftAndPrune() {
        leaves = candidates.stream().filter(leaf -> !draw.oneIn(4)).toList();
        put();
    }

    private void put() {
        served.retainAll(leaves.stream().map(Leaf::to).toList());
        Tunnel tunnel = Tunnel.builder("tv", 1)
                .leaves(leaves)
                .options(options)
                .constraints(Constraints.NONE.withBandwidth(megabits * Draw.MEGABIT))
                .build();
        log.accept(ingress + " " + Histories.describe(network, tunnel));
        ingress.put(tunnel);
    }

    private void restart(Router router) {
        log.accept("restart " + router);
        router.stop();
        network.run(Duration.ofMillis(draw.below(2500)));
        router.restart();
        network.run(Draw.RECOVERY);
    }

    /** Lets the tree come up. Leaves that are up then are held to it from there on. */
    private void settle() {
        network.settle(Duration.ofSeconds(5));
        Invariants.activeLsp(ingress, ingress.tunnels().iterator().next()).leaves().stream()
                .filter(leaf -> leaf.state() == LeafStatus.State.UP)
                .forEach(leaf -> served.add(leaf.to()));
        checkCopies();
    }

    private void cutProtectedLink() {
        // Changes of protection in an SRRO are throttled, and so are the labels that node protection needs.
        network.settle(Duration.ofSeconds(options.isEmpty() ? 0 : 31));
        Invariants.checkAllUp(network);
        List<Wire> safe = Trace.of(ingress, "tv").crossings().keySet().stream()
                .map(crossing -> crossing.from().wire())
                .distinct()
                .filter(this::isProtected)
                .toList();
        if (!safe.isEmpty()) {
            Wire wire = draw.any(safe);
            log.accept("cut " + wire.ports());
            wire.setUp(false);
            checkCopies();
            network.run(Duration.ofMillis(draw.below(draw.oneIn(2) ? 10 : 2000)));
            if (draw.oneIn(2)) {
                restart(draw.oneIn(2) ? draw.any(wire.ports()).router() : draw.router());
            }
            network.settle(Draw.REFRESH.multipliedBy(15));
            checkCopies();
        }
    }

    /** Whether the wire is a link whose loss cuts no router off, and every leaf that crosses it is said to be protected. */
    private boolean isProtected(Wire wire) {
        return wire.ports().size() == 2
                && wire.ports().stream()
                        .allMatch(port -> port.router().lsps().stream()
                                .filter(lsp -> lsp.name().equals("tv"))
                                .flatMap(lsp -> lsp.leaves().stream())
                                .filter(leaf -> !leaf.recordedRoute().isEmpty()
                                        && wire.ports().stream()
                                                .anyMatch(far -> far.router()
                                                        .owns(leaf.recordedRoute()
                                                                .get(0)
                                                                .address())))
                                .allMatch(leaf -> leaf.protection() != Protection.NONE));
    }

    private void checkCopies() {
        Trace trace = served.isEmpty() ? null : Trace.of(ingress, "tv");
        for (IpAddress leaf : served) {
            int copies = trace.deliveriesAt(network.owner(leaf));
            if (copies != 1) {
                throw new AssertionError(network.owner(leaf) + " gets " + copies + " copies; " + trace.strays());
            }
        }
    }
}
