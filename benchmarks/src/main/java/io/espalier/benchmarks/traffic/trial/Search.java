package io.espalier.benchmarks.traffic.trial;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RFC 2544 §26.1 for one frame size. Short trials halve the range of rates; then, as §24 asks, only a full-length trial
 * may decide. It runs nothing itself: the caller asks for each offer and tells how it went.
 */
public final class Search {
    /** Below this many frames a second it gives up. */
    static final double SLOWEST = 100;

    private final int frameBytes;
    private final double linePps;
    private final Method method;
    private final List<Outcome> trials = new ArrayList<>();

    private double rate;
    private double passed;
    private double failed;
    private double retreat;
    private boolean confirming;
    private boolean over;
    private @Nullable Fault limit;
    private @Nullable Outcome confirmed;

    /** How to search. The resolution is how near the answer must be to a rate that failed, as a share of that rate. */
    public record Method(Duration shortTrial, Duration fullTrial, double resolution) {}

    public Search(int frameBytes, long lineBitsPerSecond, Method method) {
        this.frameBytes = frameBytes;
        this.method = method;
        linePps = (double) lineBitsPerSecond / Offer.wireBits(frameBytes);
        rate = linePps;
        failed = linePps;
        retreat = method.resolution();
    }

    public boolean isOver() {
        return over;
    }

    /** Whether the next trial is a full-length one. */
    public boolean isConfirming() {
        return confirming;
    }

    public Offer next() {
        return Offer.lasting(confirming ? method.fullTrial() : method.shortTrial(), frameBytes, rate);
    }

    /** Takes the outcome of the {@link #next} offer. */
    public void record(Outcome outcome) {
        trials.add(outcome);
        boolean clean = outcome.faults().isEmpty();
        if (clean) {
            passed = rate;
        } else {
            failed = rate;
            limit = outcome.faults().get(0);
        }
        if (confirming && clean) {
            confirmed = outcome;
            over = true;
            return;
        }
        if (confirming) {
            // Rare losses show only in long trials. Each retreat is twice the last, so that few of those are needed.
            rate *= 1 - retreat;
            retreat = Math.min(0.5, 2 * retreat);
        } else {
            confirming = failed - passed <= failed * method.resolution();
            rate = confirming ? passed : (passed + failed) / 2;
        }
        over = !clean && rate < SLOWEST;
    }

    public Throughput result() {
        return confirmed == null
                ? new Throughput(frameBytes, 0, linePps, limit, null, List.copyOf(trials))
                : new Throughput(frameBytes, rate, linePps, limit, confirmed.latencyNs(), List.copyOf(trials));
    }
}
