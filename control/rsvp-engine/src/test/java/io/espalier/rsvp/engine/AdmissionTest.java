package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.status.Counter;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bandwidth, priorities and affinities, and what happens when something runs out. */
class AdmissionTest extends Scenario {
    @BeforeEach
    void aBranch() {
        given("A-B-C B-D");
        port("B", "D").set(port -> port.bandwidth(10 * MEGABIT));
    }

    @Test
    void withoutBandwidthTheNewLeafIsRefusedAndTheOthersAreLeftAlone() {
        signal(tunnel("other", 2, "D").constraints(megabits(6)));
        signal(tv("C").constraints(megabits(6)));
        guard("C");
        signal(tv("C D").constraints(megabits(6)));
        assertThat(at("B").lsps().get(1).branches()).hasSize(1);
        assertThat(last("B", "A", MessageType.PATH_ERR).error()).isEqualTo(RsvpError.BANDWIDTH_UNAVAILABLE);
        assertThat(receivers("other")).isEqualTo("D");
    }

    @Test
    void withoutLabelsTheNewLeafIsRefusedUntilOneIsFree() {
        at("D").set(options -> options.labels(new LabelRange(16, 16)));
        signal(tunnel("other", 2, "D"));
        signal(tv("C"));
        guard("C");
        signal(tv("C D"));
        assertThat(last("B", "A", MessageType.PATH_ERR).error()).isEqualTo(RsvpError.LABEL_ALLOCATION_FAILURE);
        assertThat(at("D").count(Counter.LABELS_EXHAUSTED)).isPositive();
        assertThat(receivers("other")).isEqualTo("D");
        at("A").remove("other");
        pass(60);
        assertThat(receivers()).isEqualTo("C D");
    }

    @ParameterizedTest
    @ValueSource(strings = {"B", "D"})
    void withoutTableSpaceTheNewLeafIsRefusedAndTheOthersAreLeftAlone(String full) {
        at(full).forwarding().limitTo(full.equals("B") ? 1 : 0);
        signal(tv("C"));
        guard("C");
        signal(tv("C D"));
        assertDown("D", RsvpError.LABEL_ALLOCATION_FAILURE, full);
        pass(20);
        at(full).forwarding().limitTo(2);
        pass(15);
        assertThat(receivers()).isEqualTo("C D");
    }

    @Test
    void beyondTheLimitOnSubLspsTheNewLeafIsRefused() {
        at("B").set(options -> options.maxSubLsps(1));
        signal(tv("C D"));
        assertDown("D", SystemErrors.STATE_LIMIT, "B");
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void oneNeighborsLimitLeavesRoomForAnother() {
        at("B").set(options -> options.maxSubLspsPerNeighbor(1));
        signal(tv("C D"));
        at("C").put(tunnel("back", 2, "D").build());
        network.quiesce();
        assertDown("D", SystemErrors.STATE_LIMIT, "B");
        assertThat(at("D").lsp().name()).isEqualTo("back");
    }

    @Test
    void anInterfaceTakesLspsOnlyFromTheIngressesThatItAccepts() {
        signal(tv("C D"));
        port("C", "B").set(port -> port.acceptFrom(List.of(IpPrefix.host(id("A")))));
        port("D", "B").set(port -> port.acceptFrom(List.of(IpPrefix.host(id("B")))));
        pass(5);
        assertDown("D", RsvpError.POLICY_REJECTION, "D");
        assertThat(at("D").lsps()).isEmpty();
        assertThat(at("D").count(Counter.PATHS_FILTERED)).isPositive();
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void aFreedLabelIsHeldDownBeforeItIsGivenOutAgain() {
        at("D").set(options -> options.labels(new LabelRange(16, 16)));
        signal(tunnel("other", 2, "D"));
        at("A").remove("other");
        signal(tv("D"));
        pass(29);
        assertDown("D", RsvpError.LABEL_ALLOCATION_FAILURE, "D");
        pass(14);
        assertThat(receivers()).isEqualTo("D");
    }

    @Test
    void aHigherPriorityPreemptsOnlyTheBranchThatIsInItsWay() {
        signal(tv("C D").constraints(megabits(6).withPriorities(5, 5)));
        guard("C");
        signal(tunnel("urgent", 2, "D").constraints(megabits(6).withPriorities(4, 4)));
        assertDown("D", RsvpError.PREEMPTED, "B");
        assertThat(receivers("urgent")).isEqualTo("D");
        Invariants.check(network);
    }

    @Test
    void anLspThatHoldsAtTheNewcomersPriorityIsNotPreempted() {
        signal(tv("D").constraints(megabits(6).withPriorities(7, 4)));
        guard("D");
        signal(tunnel("urgent", 2, "D").constraints(megabits(6).withPriorities(4, 4)));
        assertThat(receivers("urgent")).isEmpty();
    }

    @ParameterizedTest(name = "exclude {0}, any {1}, all {2}")
    @CsvSource({"2, 0, 0, C", "0, 4, 0, C", "0, 0, 5, C", "8, 6, 1, C D"})
    void affinitiesDecideWhichLinksALeafMayTake(int exclude, int any, int all, String reached) {
        network.wires().forEach(wire -> wire.set(port -> port.adminGroups(5)));
        port("B", "D").set(port -> port.adminGroups(3));
        signal(tv("C D").constraints(Constraints.NONE.withAffinities(exclude, any, all)));
        assertThat(receivers()).isEqualTo(reached);
    }

    @Test
    void tenThousandTunnelsComeAndGoAndLeaveNothing() {
        network.withoutRecording();
        signal(tv("C"));
        for (int cycle = 0; cycle < 10_000; cycle++) {
            signal(tunnel("brief", 2 + cycle, "D").constraints(megabits(10)));
            assertThat(receivers("brief")).isEqualTo("D");
        }
        assertHealthy();
    }
}
