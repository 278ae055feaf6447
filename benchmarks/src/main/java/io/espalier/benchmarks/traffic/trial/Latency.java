package io.espalier.benchmarks.traffic.trial;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Percentiles in nanoseconds, to three figures. {@code p999} is the 99.9th. */
public record Latency(long min, long p50, long p90, long p99, long p999, long p9999, long max) {
    /** What to call each of {@link #inOrder}. */
    public static final List<String> NAMES = List.of("min", "50%", "90%", "99%", "99.9%", "99.99%", "max");

    private static final long LONGEST_NS = 1L << 36;

    public List<Long> inOrder() {
        return List.of(min, p50, p90, p99, p999, p9999, max);
    }

    static Histogram newHistogram() {
        return new Histogram(LONGEST_NS, 3);
    }

    static @Nullable Latency of(Histogram ns) {
        return ns.getTotalCount() == 0
                ? null
                : new Latency(
                        ns.getMinValue(),
                        ns.getValueAtPercentile(50),
                        ns.getValueAtPercentile(90),
                        ns.getValueAtPercentile(99),
                        ns.getValueAtPercentile(99.9),
                        ns.getValueAtPercentile(99.99),
                        ns.getMaxValue());
    }
}
