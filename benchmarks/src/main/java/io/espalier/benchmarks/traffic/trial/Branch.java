package io.espalier.benchmarks.traffic.trial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one receiving port saw of a trial.
 *
 * @param labels those of the first test frame
 * @param received distinct, whole frames
 * @param damaged cut short or changed; they are also lost
 * @param missed frames of any kind that the generator's own port had no room for
 * @param other frames that were not of this trial
 * @param latencyNs null if nothing arrived, or if the frames were sent from elsewhere
 */
public record Branch(
        String port,
        List<Integer> labels,
        long received,
        long lost,
        long duplicated,
        long reordered,
        long damaged,
        long missed,
        long other,
        @Nullable Latency latencyNs) {}
