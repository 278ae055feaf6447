package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.simulator.Wire;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.Protection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Control is killed again and again beneath a protected tree, at rest or just after a graft or a cut. Each kill comes as
 * soon as the tree looks whole, while the routers that were killed before are still recovering.
 */
class RepeatedRestartsTest extends Scenario {
    private static final int KILLS = 12;
    private static final String STAYING = "A-B-D";
    private static final String BOTH = "A-B-D A-B-E";
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final List<String> story = new ArrayList<>();
    private SplittableRandom random;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, 25);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void theLeafThatStaysGetsOneCopyThroughout(long seed) {
        random = new SplittableRandom(seed);
        given("A-B-D B-E X-A X-B X-D X-E");
        network.impair(0, Duration.ofMillis(random.nextInt(30)));
        bypasses("B:A-X-B D:B-X-D E:B-X-E");
        signalAndSettle(BOTH);
        network.afterEachForwardingChange(this::checkCopies);
        for (int kill = 0; kill < KILLS; kill++) {
            String router = List.of("A", "B", "D").get(random.nextInt(3));
            switch (random.nextInt(3)) {
                case 0 -> restart(router);
                case 1 -> restartDuringAGraft(router);
                default -> restartDuringARepair(router);
            }
            await(this::isSettled);
            pause(500);
        }
        pass(200);
        checkCopies();
        network.afterEachForwardingChange(() -> {});
        assertHealthy();
    }

    private void restartDuringAGraft(String router) {
        signalAndSettle(STAYING);
        pause(300);
        put(BOTH);
        restart(router);
    }

    private void restartDuringARepair(String router) {
        Wire wire = random.nextBoolean() ? wire("A", "B") : wire("B", "D");
        tell("cut " + wire.ports());
        wire.setUp(false);
        checkCopies();
        restart(router);
        tell("mend");
        wire.setUp(true);
    }

    private void restart(String router) {
        pause(100);
        tell("kill " + router);
        at(router).stop();
        network.run(Duration.ofSeconds(1));
        pause(2000);
        tell("start " + router);
        at(router).restart();
        pause(500);
        await(() -> trees("A").anyMatch(this::isWhole));
        pause(500);
    }

    private void signalAndSettle(String leaves) {
        put(leaves);
        pause(100);
        await(this::isSettled);
    }

    private void put(String leaves) {
        tell("signal " + leaves);
        at("A").put(tv(leaves, Tunnel.Option.LINK_PROTECTION).build());
    }

    private boolean isSettled() {
        return Stream.of("A", "B")
                .allMatch(router -> trees(router).count() == 1
                        && trees(router)
                                .filter(this::isWhole)
                                .anyMatch(lsp ->
                                        lsp.leaves().stream().allMatch(leaf -> leaf.protection() == Protection.LINK)));
    }

    private boolean isWhole(LspStatus lsp) {
        int wanted = at("A").tunnels().iterator().next().leaves().size();
        return lsp.leaves().size() == wanted
                && lsp.leaves().stream().allMatch(leaf -> leaf.state() == LeafStatus.State.UP);
    }

    private Stream<LspStatus> trees(String router) {
        return at(router).lsps().stream().filter(lsp -> lsp.name().equals("tv"));
    }

    private void await(BooleanSupplier condition) {
        long endNs = network.nowNs() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(network.nowNs()).as("the time, after %s", story).isLessThan(endNs);
            network.run(Duration.ofMillis(50));
        }
    }

    private void pause(int mostMs) {
        network.run(Duration.ofMillis(1 + random.nextInt(mostMs)));
    }

    private void checkCopies() {
        assertThat(Trace.of(at("A"), "tv").deliveriesAt(at("D")))
                .as("copies at D at %d ms, after %s", network.nowNs() / 1_000_000, story)
                .isEqualTo(1);
    }

    private void tell(String event) {
        story.add(network.nowNs() / 1_000_000 + " ms: " + event);
    }
}
