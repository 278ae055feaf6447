package io.espalier.benchmarks.traffic.trial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a trial went.
 *
 * @param frames how many each branch should have received
 * @param sending null if the frames were sent from elsewhere
 * @param latencyNs over all the branches
 */
public record Outcome(
        long frames,
        @Nullable Sending sending,
        List<Fault> faults,
        @Nullable Latency latencyNs,
        List<Branch> branches) {
    /** The rates are frames a second. */
    public record Sending(int frameBytes, double offeredPps, double sentPps) {}
}
