package io.espalier.benchmarks.traffic.trial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the search found for one frame size. Rates are frames a second.
 *
 * @param pps the highest rate that passed a full-length trial, or zero if none did
 * @param linePps the most that the medium carries
 * @param limit what went wrong at the slowest rate that failed, or null if none failed
 * @param latencyNs in that full-length trial
 */
public record Throughput(
        int frameBytes,
        double pps,
        double linePps,
        @Nullable Fault limit,
        @Nullable Latency latencyNs,
        List<Outcome> trials) {}
