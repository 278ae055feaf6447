package io.espalier.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.benchmarks.resilience.Damage;
import io.espalier.benchmarks.resilience.Flood;
import io.espalier.benchmarks.resilience.Plan;
import io.espalier.benchmarks.resilience.Protection;
import io.espalier.benchmarks.resilience.Repairs;
import io.espalier.benchmarks.resilience.Restarts;
import io.espalier.benchmarks.resilience.Testbed;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Failures under traffic. Each scenario returns only once the traffic is back, and no other route than the backup could
 * bring it back. How soon it does is for {@code ./run bench} to say.
 */
class ResilienceIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of(Testbed.TOPOLOGY);

    private static final Duration GAP = Duration.ofMillis(4);

    private final Testbed testbed = new Testbed(lab.lab());
    private final Repairs repairs = new Repairs(testbed, GAP);

    @AfterEach
    void clear() {
        testbed.clear();
    }

    @Test
    void aCutLinkIsRepairedAndTheTreesOutliveManyRefreshesOnTheBypass() {
        testbed.signal(Plan.of(4, Protection.LINK).withRefresh(Duration.ofSeconds(2)));

        assertThat(repairs.cutLink("head", "branch").doubled()).isZero();

        assertHarmless(repairs.outlive(8));
        assertThat(repairs.mend().doubled()).isZero();
    }

    @Test
    void bfdFindsASilentFailure() {
        // Without Hellos, nothing else can.
        testbed.signal(
                Plan.of(1, Protection.LINK).withBfd(Duration.ofMillis(500)).withRsvp("hello: off"));

        Damage damage = repairs.silenceLink("branch", "east");

        assertThat(damage.lost()).isPositive();
        assertThat(damage.doubled()).isZero();
    }

    @Test
    void nodeProtectionRepairsADeadRouter() {
        testbed.signal(Plan.of(2, Protection.NODE).withRefresh(Duration.ofSeconds(2)));

        assertThat(repairs.loseRouter().doubled()).isZero();

        assertHarmless(repairs.outlive(6));
    }

    @Test
    void aKillOfControlAfterAnEarlierRecoveryHasEndedLosesNothing() {
        testbed.signal(Plan.of(1, Protection.LINK).withRsvp("recovery-time: 4s"));
        try (Restarts restarts = new Restarts(testbed, GAP, 1)) {
            restarts.killControl("branch", Restarts.Moment.AT_REST);
            restarts.awaitRecoveries();
            restarts.killControl("branch", Restarts.Moment.DURING_A_REPAIR);

            assertHarmless(restarts.finish());
        }
    }

    @Test
    void aKilledFastPathIsRefilledWithoutWaitingForARefresh() {
        testbed.signal(Plan.of(1, Protection.NONE).withRefresh(Duration.ofMinutes(10)));
        try (Restarts restarts = new Restarts(testbed, GAP, 1)) {
            restarts.killFastPath("branch");
            restarts.killFastPath("east");

            assertThat(restarts.finish().doubled()).isZero();
        }
    }

    @Test
    void aFloodGetsOnlyItsShareOfStateAndCostsOtherTreesNothing() throws IOException {
        testbed.signal(Flood.PLAN);
        Flood flood = new Flood(testbed, GAP);

        assertHarmless(flood.send(10_000));

        assertThat(flood.trees()).isLessThanOrEqualTo(Flood.SUB_LSPS);
        assertThat(flood.counters().at("/rsvp/dropped-malformed").asLong()).isPositive();
        assertThat(flood.counters().at("/rsvp/leaves-refused").asLong()).isPositive();
    }

    private static void assertHarmless(Damage damage) {
        assertThat(damage.lost()).as("lost").isZero();
        assertThat(damage.doubled()).as("doubled").isZero();
    }
}
