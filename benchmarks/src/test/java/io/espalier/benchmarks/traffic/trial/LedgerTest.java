package io.espalier.benchmarks.traffic.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class LedgerTest {
    @Property(tries = 200, seed = "1")
    void itAgreesWithAListOfAllThatHasArrived(
            @ForAll List<@LongRange(max = 150) Long> arrivals, @ForAll @IntRange(min = 1, max = 5) int streams) {
        // The numbers straddle the place where the window wraps.
        long base = 3L * Ledger.WINDOW - 70;
        Ledger ledger = new Ledger(streams);
        List<Long> earlier = new ArrayList<>();
        long reordered = 0;
        for (long number : arrivals) {
            ledger.record(base + number);
            if (!earlier.contains(number)) {
                reordered += earlier.stream().anyMatch(n -> n > number && (n - number) % streams == 0) ? 1 : 0;
                earlier.add(number);
            }
        }

        assertThat(ledger.distinct()).isEqualTo(earlier.size());
        assertThat(ledger.duplicated()).isEqualTo(arrivals.size() - earlier.size());
        assertThat(ledger.reordered()).isEqualTo(reordered);
    }

    @Test
    void aTrialLongerThanTheWindowShowsNoFalseDuplicates() {
        Ledger ledger = new Ledger(3);

        LongStream.range(0, 3L * Ledger.WINDOW).forEach(ledger::record);

        assertThat(List.of(ledger.distinct(), ledger.end())).containsOnly(3L * Ledger.WINDOW);
        assertThat(ledger.duplicated() + ledger.reordered()).isZero();
    }

    @Test
    void aFrameFromBeforeTheWindowIsNeverTakenForANewOne() {
        Ledger ledger = new Ledger(1);

        LongStream.of(5, 1L << 47, 5).forEach(ledger::record);

        assertThat(ledger.distinct()).isEqualTo(2);
        assertThat(ledger.reordered()).isOne();
    }
}
