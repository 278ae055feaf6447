package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Trace;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random trees under graft and prune, with every leaf expected up. */
class RandomTreesTest {
    private static final Duration REFRESH = Duration.ofSeconds(2);

    static LongStream seeds() {
        return LongStream.range(0, 40);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void lossAndReorderingLeaveEveryLeafWithOneCopy(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network = randomTree(random);
        for (int round = 0; round < 4; round++) {
            network.impair(0.15, Duration.ofMillis(30));
            for (int change = 0; change < 5; change++) {
                network.router("r0").put(randomTunnel(network, random));
                network.run(Duration.ofMillis(random.nextInt(100)));
            }
            network.impair(0, Duration.ZERO);
            network.settle(REFRESH.multipliedBy(20));
            Invariants.checkAllUp(network);
        }
        Invariants.checkCleanTeardown(network);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void graftsAndPrunesNeverCostAnotherLeafAPacket(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network = randomTree(random);
        Router ingress = network.router("r0");
        List<Leaf> before = List.of();
        for (int round = 0; round < 10; round++) {
            Tunnel tunnel = randomTunnel(network, random);
            List<Leaf> staying =
                    tunnel.leaves().stream().filter(before::contains).toList();
            network.afterEachForwardingChange(() -> {
                Trace trace = Trace.of(ingress, "tv");
                staying.forEach(leaf ->
                        assertThat(trace.deliveriesAt(network.owner(leaf.to()))).isEqualTo(1));
            });
            ingress.put(tunnel);
            network.settle(REFRESH);
            Invariants.checkAllUp(network);
            before = tunnel.leaves();
        }
    }

    private static Network randomTree(SplittableRandom random) {
        boolean packed = random.nextBoolean();
        Network network = new Network(random.nextLong())
                .withoutRecording()
                .set(options -> options.refresh(REFRESH).packLeaves(packed));
        int size = random.nextInt(3, 30);
        for (int index = 1; index < size; index++) {
            network.connect(network.router("r" + random.nextInt(index)), network.router("r" + index))
                    .set(port -> port.refreshReduction(random.nextInt(4) > 0).mtu(random.nextBoolean() ? 1500 : 500));
        }
        return network;
    }

    private static Tunnel randomTunnel(Network network, SplittableRandom random) {
        List<Leaf> leaves = network.routers().stream()
                .skip(1)
                .filter(router -> random.nextInt(3) > 0)
                .map(router -> new Leaf(router.id(), List.of()))
                .toList();
        return Tunnel.builder("tv", 1)
                .leaves(leaves)
                .constraints(Constraints.NONE.withBandwidth(1_000_000))
                .build();
    }
}
