package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.simulator.Wire;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random histories of networks in which a tunnel of each signalling mode runs beside the others. */
class RandomDraftsTest {
    private static final Duration REFRESH = Duration.ofSeconds(2);
    private static final List<Set<Tunnel.Option>> MODES = List.of(
            Set.of(Tunnel.Option.BRANCH_REOPTIMIZATION),
            Set.of(Tunnel.Option.TREE_ERO),
            Set.of(Tunnel.Option.ASSOCIATED_P2P));

    private SplittableRandom random;
    private Network network;
    private List<Router> routers;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 8));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void lossFailuresAndRestartsLeaveEveryLeafWithOneCopy(long seed) {
        build(seed, 4);
        for (int round = 0; round < 3; round++) {
            network.impair(0.15, Duration.ofMillis(30));
            for (int event = 0; event < 10; event++) {
                disturb();
                network.run(Duration.ofMillis(random.nextInt(600)));
            }
            network.impair(0, Duration.ZERO);
            network.wires().stream().filter(wire -> !wire.isUp()).forEach(wire -> wire.setUp(true));
            network.settle(REFRESH.multipliedBy(40));
            Invariants.checkAllUp(network);
        }
        Invariants.checkCleanTeardown(network);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void graftsAndPrunesNeverCostAnotherLeafAPacket(long seed) {
        build(seed, 0);
        List<Router> plain = routers.stream()
                .skip(1)
                .filter(router -> router.ports().size() <= 2 && random.nextBoolean())
                .toList();
        int mode = random.nextInt(MODES.size() + 1);
        if (mode == MODES.size()) {
            // A router without P2MP can be a leaf or on the way to one, but not both.
            plain.forEach(router -> router.set(options -> options.drafts(false).p2mp(false)));
        }
        List<Leaf> before = List.of();
        for (int round = 0; round < 10; round++) {
            Tunnel any = randomTunnel(Math.min(mode, MODES.size() - 1));
            Tunnel tunnel = any.withLeaves(any.leaves().stream()
                    .filter(leaf -> canBeLeaf(network.owner(leaf.to())))
                    .toList());
            List<Leaf> staying =
                    tunnel.leaves().stream().filter(before::contains).toList();
            network.afterEachForwardingChange(() -> {
                Trace trace = Trace.of(routers.get(0), tunnel.name());
                staying.forEach(leaf ->
                        assertThat(trace.deliveriesAt(network.owner(leaf.to()))).isEqualTo(1));
            });
            routers.get(0).put(tunnel);
            network.settle(Duration.ofMillis(random.nextInt(1500)));
            before = tunnel.leaves();
        }
        network.settle(REFRESH.multipliedBy(3));
        Invariants.checkAllUp(network);
    }

    private static boolean canBeLeaf(Router router) {
        return router.options().p2mp() || router.ports().size() == 1;
    }

    private void build(long seed, int mostCycles) {
        random = new SplittableRandom(seed);
        boolean packed = random.nextBoolean();
        network = new Network(seed)
                .withoutRecording()
                .set(options -> options.refresh(REFRESH).drafts(true).packLeaves(packed));
        int size = random.nextInt(3, 16);
        for (int index = 1; index < size; index++) {
            connect(network.router("r" + random.nextInt(index)), network.router("r" + index));
        }
        routers = List.copyOf(network.routers());
        for (int cycle = random.nextInt(mostCycles + 1); cycle > 0; cycle--) {
            int one = random.nextInt(1, size);
            connect(routers.get(one), routers.get(random.nextInt(one)));
        }
    }

    private void connect(Router one, Router other) {
        network.connect(one, other)
                .setMetric(random.nextInt(1, 1000))
                .set(port -> port.refreshReduction(random.nextInt(4) > 0));
    }

    private void disturb() {
        Wire wire = network.wires().get(random.nextInt(network.wires().size()));
        switch (random.nextInt(9)) {
            case 0 -> wire.setUp(!wire.isUp());
            case 1 -> wire.setMetric(random.nextInt(1, 1000));
            case 2 -> routers.get(random.nextInt(routers.size())).start();
            case 3 -> routers.get(random.nextInt(routers.size())).restart();
            default -> routers.get(0).put(randomTunnel(random.nextInt(MODES.size())));
        }
    }

    private Tunnel randomTunnel(int mode) {
        return Tunnel.builder("tv" + mode, mode + 1)
                .leaves(routers.stream()
                        .skip(1)
                        .filter(router -> random.nextInt(3) > 0)
                        .map(router -> new Leaf(router.id(), List.of()))
                        .toList())
                .options(MODES.get(mode))
                .constraints(Constraints.NONE.withBandwidth(1_000_000))
                .build();
    }
}
