package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpPrefix;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.JoinPolicy;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.simulator.Wire;
import io.espalier.rsvp.engine.status.TreeId;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random histories in which leaves join and leave while the operator lists others. */
class RandomJoinsTest {
    private static final Duration REFRESH = Duration.ofSeconds(2);

    private final Set<Router> asking = new LinkedHashSet<>();
    private List<Router> listed = List.of();
    private SplittableRandom random;
    private Network network;
    private Router ingress;
    private List<Router> others;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("espalier.seeds", 20));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void afterLossFlapsAndRestartsTheTreeReachesExactlyThoseThatAskOrAreListed(long seed) {
        build(seed);
        for (int round = 0; round < 3; round++) {
            network.impair(0.1, Duration.ofMillis(30));
            for (int step = 0; step < 12; step++) {
                switch (random.nextInt(8)) {
                    case 0 -> restart(random.nextInt(3) == 0 ? ingress : any());
                    case 1 -> flap(network.wires().get(random.nextInt(others.size())));
                    case 2 -> list();
                    default -> changeMind(any());
                }
                network.run(Duration.ofMillis(random.nextInt(800)));
            }
            network.impair(0, Duration.ZERO);
            network.settle(REFRESH.multipliedBy(25));
            Invariants.checkAllUp(network);
            assertThat(Trace.of(ingress, "tv").receivers()).containsExactlyInAnyOrderElementsOf(expected());
        }
        List.copyOf(asking).forEach(this::changeMind);
        Invariants.checkCleanTeardown(network);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void joinsAndLeavesNeverCostAnotherLeafAPacket(long seed) {
        build(seed);
        for (int round = 0; round < 10; round++) {
            Set<Router> staying = new LinkedHashSet<>(asking);
            changeMind(any());
            list();
            changeMind(any());
            staying.retainAll(asking);
            network.afterEachForwardingChange(() -> {
                Trace trace = Trace.of(ingress, "tv");
                staying.forEach(leaf -> assertThat(trace.deliveriesAt(leaf)).isEqualTo(1));
            });
            network.settle(Duration.ofSeconds(10));
            assertThat(Trace.of(ingress, "tv").receivers()).containsExactlyInAnyOrderElementsOf(expected());
        }
    }

    private void build(long seed) {
        random = new SplittableRandom(seed);
        boolean packed = random.nextBoolean();
        network = new Network(seed)
                .withoutRecording()
                .set(options -> options.refresh(REFRESH)
                        .recoveryTime(REFRESH.multipliedBy(5))
                        .packLeaves(packed)
                        .drafts(true));
        int size = random.nextInt(3, 14);
        for (int index = 1; index < size; index++) {
            network.connect(network.router("r" + random.nextInt(index)), network.router("r" + index))
                    .set(port -> port.refreshReduction(random.nextInt(4) > 0));
        }
        ingress = network.router("r0");
        others = network.routers().stream().skip(1).toList();
        list();
        network.quiesce();
    }

    private Set<Router> expected() {
        Set<Router> all = new LinkedHashSet<>(asking);
        all.addAll(listed);
        return all;
    }

    private Router any() {
        return others.get(random.nextInt(others.size()));
    }

    private void list() {
        listed = others.stream().filter(router -> random.nextInt(5) == 0).toList();
        ingress.put(Tunnel.builder("tv", 1)
                .leaves(listed.stream()
                        .map(router -> new Leaf(router.id(), List.of()))
                        .toList())
                .constraints(Constraints.NONE.withBandwidth(1_000_000))
                .joins(new JoinPolicy(List.of(IpPrefix.parse("10.255.0.0/16")), 100))
                .build());
    }

    private void changeMind(Router leaf) {
        TreeId tree = new TreeId(ingress.id(), 1, false);
        if (asking.add(leaf)) {
            leaf.tell((engine, now) -> engine.joins(now).join(tree));
        } else {
            asking.remove(leaf);
            leaf.tell((engine, now) -> engine.joins(now).leave(tree));
        }
    }

    private void restart(Router router) {
        if (random.nextBoolean()) {
            router.start();
        } else {
            router.restart();
        }
        network.run(Duration.ofMillis(1));
        if (asking.remove(router) && random.nextBoolean()) {
            changeMind(router);
        }
    }

    private void flap(Wire wire) {
        wire.setUp(false);
        network.run(Duration.ofMillis(random.nextInt(3000)));
        wire.setUp(true);
    }
}
