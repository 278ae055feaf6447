package io.espalier.rsvp.engine.history;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The quick set of random histories. {@link Histories} runs any others. */
class HistoriesTest {
    static LongStream seeds() {
        return LongStream.rangeClosed(1, 150);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void theInvariantsHoldWheneverTheNetworkSettles(long seed) {
        Histories.run(seed, false);
    }
}
