package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.object.RestartCap;
import io.espalier.rsvp.engine.config.SegmentMode;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.Protection;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Control processes that are killed while their routers forward (RFC 3473 §9, RFC 5063). */
class RestartTest extends ProtectedScenario {
    @ParameterizedTest(name = "{0}, packed {1}, split {2}")
    @CsvSource({
        "A, false, false",
        "B, false, false",
        "C, false, false",
        "D, false, false",
        "A, true, false",
        "C, true, false",
        "B, true, true",
        "A B C D, false, false"
    })
    void aRestartLosesNothingAndKeepsEveryLabel(String killed, boolean packed, boolean split) {
        at("A").set(options -> options.packLeaves(packed));
        port("B", "C").set(port -> port.singleLeaf(split));
        signal(tv(LEAVES + " A-B-C").constraints(megabits(1)));
        pass(2);
        assertRestartChangesNothing("C D E", killed);
        assertHealthyAfterGuard();
    }

    @ParameterizedTest
    @ValueSource(strings = {"A", "C", "D"})
    void neighborsAloneRecoverARouterWhoseJournalIsLost(String killed) {
        signal(tv(LEAVES));
        pass(2);
        at(killed).wipeJournal();
        assertRestartChangesNothing("D E", killed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"A", "C", "D"})
    void theJournalAloneRecoversARouterWhoseNeighborsSendNoHellos(String killed) {
        network.set(options -> options.hello(Duration.ZERO));
        signal(tv(LEAVES));
        pass(2);
        assertRestartChangesNothing("D E", killed);
    }

    @Test
    void neighborsSendTheLabelsBackAndHoldTheirResvsUntilThePathComes() {
        signal(tv("A-B-C-D"));
        pass(2);
        List<Integer> labels = List.of(tvAt("C").inLabel(), tvAt("D").inLabel());
        forgetMessages();
        at("C").restart();
        network.quiesce();
        assertThat(Stream.of(last("B", "C", MessageType.PATH), last("D", "C", MessageType.RECOVERY_PATH))
                        .map(sent -> sent.get(RecoveryLabel.class).label().value()))
                .isEqualTo(labels);
        assertThat(sent("D", "C", MessageType.RESV).get(0).atNs())
                .isGreaterThan(sent("C", "D", MessageType.PATH).get(0).atNs());
        assertThat(last("C", "B", MessageType.HELLO).get(RestartCap.class)).isEqualTo(new RestartCap(30_000, 60_000));
        assertThat(tvAt("C").leaves()).extracting(LeafStatus::state).containsOnly(LeafStatus.State.UP);
    }

    @Test
    void aLooselyRoutedLeafKeepsItsNextHopThoughRoutesChangedMeanwhile() {
        wire("B", "X").setMetric(5);
        signal(tv("D E"));
        pass(2);
        guard("D E");
        at("B").stop();
        wire("B", "C").setMetric(20);
        at("B").restart();
        pass(100);
        assertThat(at("A").events(LspEvent.Kind.SWITCHED)).hasSize(1);
        assertHealthyAfterGuard();
    }

    @Test
    void whatWasPrunedMeanwhileIsSweptWhenRecoveryEnds() {
        signal(tv(LEAVES));
        signal(tunnel("other", 2, "A-B-C-D"));
        pass(2);
        guard("D");
        at("C").stop();
        at("A").remove("other");
        signal(tv("A-B-C-D"));
        pass(10);
        at("C").restart();
        pass(62);
        assertThat(at("C").engine().isRecovering()).isFalse();
        assertThat(List.of(at("C").count(Counter.ENTRIES_RECOVERED), at("C").count(Counter.ENTRIES_SWEPT)))
                .containsExactly(1L, 1L);
        assertThat(at("E").lsps()).isEmpty();
        assertHealthyAfterGuard();
    }

    @ParameterizedTest
    @ValueSource(strings = {"A", "C", "D"})
    void aKillAtAnyMomentOfAGraftOrOfMakeBeforeBreakCostsNothing(String killed) {
        for (int ms = 0; ms < 24; ms++) {
            aWayRoundC();
            signal(tv("A-B-C-D"));
            pass(2);
            guard("D");
            at("A").put(tv(ms % 2 == 0 ? LEAVES : "A-B-X-D A-B-C-E")
                    .constraints(megabits(ms % 4 / 3))
                    .build());
            network.run(Duration.ofNanos(ms * 400_000L));
            at(killed).restart();
            pass(70);
            assertThat(copiesOn("X", "D")).isEqualTo(ms % 2);
            Invariants.checkAllUp(network);
        }
    }

    @Test
    void aHundredKillsInQuickSuccessionCostNothing() {
        protect(LEAVES, false, Tunnel.Option.NODE_PROTECTION);
        List<Integer> before = labels();
        guard("D E");
        SplittableRandom random = new SplittableRandom(1);
        for (int kill = 0; kill < 100; kill++) {
            Router victim = at(String.valueOf("ABCDX".charAt(random.nextInt(5))));
            victim.stop();
            network.run(Duration.ofMillis(random.nextInt(3000)));
            victim.restart();
            network.run(Duration.ofMillis(random.nextBoolean() ? random.nextInt(10) : random.nextInt(5000)));
        }
        pass(100);
        assertThat(labels()).isEqualTo(before);
        assertThat(seenAtIngress("D")).isEqualTo(Protection.NODE);
    }

    static Stream<Arguments> repairs() {
        return words("A B C D X")
                .flatMap(killed -> IntStream.range(0, 8)
                        .mapToObj(bits -> Arguments.of(killed, (bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0)));
    }

    @ParameterizedTest(name = "{0}, node {1}, one-to-one {2}, computed {3}")
    @MethodSource("repairs")
    void aRestartDuringARepairLosesNothing(String killed, boolean node, boolean oneToOne, boolean computed) {
        protect(LEAVES, computed, options(node, oneToOne));
        guard("D E");
        fail(false);
        pass(3);
        at(killed).restart();
        pass(300);
        at(killed).restart();
        pass(300);
        assertThat(receivers()).isEqualTo("D E");
    }

    @ParameterizedTest(name = "{0}, node {1}, one-to-one {2}, computed {3}")
    @MethodSource("repairs")
    void aFailureWhileControlIsDownLosesNothing(String killed, boolean node, boolean oneToOne, boolean computed) {
        protect(LEAVES, computed, options(node, oneToOne));
        guard("D E");
        at(killed).stop();
        fail(false);
        pass(3);
        at(killed).restart();
        pass(300);
        assertThat(receivers()).isEqualTo("D E");
    }

    @ParameterizedTest(name = "{0}, {1}")
    @CsvSource({"B, NESTED", "C, NESTED", "B, STITCHED", "C, STITCHED"})
    void eitherEndOfASegmentRestartsWithoutLoss(String killed, SegmentMode mode) {
        at("X").set(options -> options.p2mp(false));
        at("B").set(options -> options.segmentsOnDemand(mode));
        signal(tv("A-B-X-C-D A-B-X-C-E"));
        pass(2);
        assertRestartChangesNothing("D E", killed);
    }

    private void assertRestartChangesNothing(String leaves, String killed) {
        List<Integer> before = labels();
        int lspId = tvAt("A").lspId();
        guard(leaves);
        words(killed).forEach(name -> at(name).stop());
        pass(3);
        words(killed).forEach(name -> at(name).restart());
        pass(300);
        assertThat(labels()).isEqualTo(before);
        assertThat(tvAt("A").lspId()).isEqualTo(lspId);
    }

    private void assertHealthyAfterGuard() {
        network.afterEachForwardingChange(() -> {});
        assertHealthy();
    }

    private List<Integer> labels() {
        return words("B C D E").map(name -> tvAt(name).inLabel()).toList();
    }
}
