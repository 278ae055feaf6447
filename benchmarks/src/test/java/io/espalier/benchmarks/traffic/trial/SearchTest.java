package io.espalier.benchmarks.traffic.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SearchTest {
    private static final Search.Method METHOD = new Search.Method(Duration.ofSeconds(2), Duration.ofSeconds(60), 0.01);

    @Property(tries = 200, seed = "1")
    void itEndsWithinTheResolutionBelowTheRoutersLimit(@ForAll @IntRange(min = 300, max = 14_000_000) int limit) {
        Throughput found = search(offer -> offer.pps() <= limit);

        assertThat(found.pps()).isBetween(0.99 * limit, (double) limit);
        assertThat(found.limit()).isEqualTo(Fault.LOST);
        assertThat(found.trials()).hasSizeLessThan(30);
    }

    @Test
    void aRouterThatKeepsUpTakesOneShortTrialAndOneFullOne() {
        Throughput found = search(offer -> true);

        assertThat(found.pps()).isEqualTo(found.linePps()).isCloseTo(14_880_952, within(1.0));
        assertThat(found.limit()).isNull();
        assertThat(found.trials()).extracting(Outcome::frames).containsExactly(29_761_905L, 892_857_143L);
    }

    @Test
    void onlyAFullLengthTrialDecides() {
        Throughput found = search(offer -> offer.pps() <= (offer.count() / offer.pps() > 30 ? 4e6 : 5e6));

        assertThat(found.pps()).isBetween(3e6, 4e6);
    }

    @Test
    void aRouterThatAlwaysLosesHasNoRate() {
        assertThat(search(offer -> false).pps()).isZero();
        assertThat(search(offer -> offer.count() / offer.pps() < 30).pps()).isZero();
    }

    @Test
    void lossInTheGeneratorsOwnQueueIsNotBlamedOnTheRouter() {
        Branch overflowed = new Branch("port", List.of(), 90, 10, 0, 0, 0, 10, 0, null);

        assertThat(Fault.of(List.of(overflowed), false)).containsExactly(Fault.MISSED, Fault.LOST, Fault.UNSENT);
    }

    private static Throughput search(Predicate<Offer> passes) {
        Search search = new Search(64, 10_000_000_000L, METHOD);
        while (!search.isOver()) {
            Offer offer = search.next();
            List<Fault> faults = passes.test(offer) ? List.of() : List.of(Fault.LOST);
            search.record(new Outcome(offer.count(), null, faults, null, List.of()));
        }
        return search.result();
    }
}
