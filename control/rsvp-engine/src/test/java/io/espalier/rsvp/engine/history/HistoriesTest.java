package io.espalier.rsvp.engine.history;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The quick set of random histories. {@link Histories} runs any others. */
class HistoriesTest {
    /** The first seeds, and later ones that have each shown a fault. */
    static LongStream seeds() {
        return LongStream.concat(
                LongStream.rangeClosed(1, 150),
                LongStream.of(
                        311, 347, 1700, 2087, 2530, 2848, 2881, 3150, 3168, 4139, 4221, 4319, 4656, 6945, 7586, 7984,
                        8873, 9499, 9777, 10423, 10426, 10515, 10865, 10989));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void theInvariantsHoldWheneverTheNetworkSettles(long seed) {
        Histories.run(seed, false);
    }
}
