package io.espalier.benchmarks.resilience;

import java.time.Duration;

/**
 * What the receivers noticed of a failure.
 *
 * @param gap the longest time for which any of their sockets got nothing
 * @param lost summed over the sockets, as is {@code doubled}
 */
public record Damage(Duration gap, int lost, int doubled) {}
