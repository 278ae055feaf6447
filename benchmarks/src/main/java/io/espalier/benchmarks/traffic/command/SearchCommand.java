package io.espalier.benchmarks.traffic.command;

import static io.espalier.benchmarks.traffic.command.Checks.require;

import io.espalier.benchmarks.traffic.report.Charts;
import io.espalier.benchmarks.traffic.report.Figures;
import io.espalier.benchmarks.traffic.report.Progress;
import io.espalier.benchmarks.traffic.report.Tables;
import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.benchmarks.traffic.trial.Branch;
import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.benchmarks.traffic.trial.Outcome;
import io.espalier.benchmarks.traffic.trial.Rig;
import io.espalier.benchmarks.traffic.trial.Search;
import io.espalier.benchmarks.traffic.trial.Throughput;
import io.espalier.text.Failure;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "search",
        sortOptions = false,
        description = "Find the highest rate at which no branch has a fault, in the manner of RFC 2544.")
final class SearchCommand implements Callable<Integer> {
    /** RFC 2544 §9.1. */
    private static final List<Integer> ETHERNET_SIZES = List.of(64, 128, 256, 512, 1024, 1280, 1518);

    private static final long SLOWEST_LINE = 1_000_000;
    private static final long FASTEST_LINE = 1_000_000_000_000L;
    private static final int PROBE_FRAMES = 100;
    private static final double PROBE_PPS = 1000;

    @Mixin
    private SendOptions sending;

    @Mixin
    private PortOptions ports;

    @Mixin
    private StreamOptions frames;

    @Option(names = "--sizes", split = ",", paramLabel = "BYTES", description = "Default: the RFC's seven, 64 to 1518.")
    private List<Integer> sizes = new ArrayList<>();

    @Option(names = "--line-rate", paramLabel = "RATE", description = "Where to start. Default: the speed of --tx.")
    private @Nullable Rate lineRate;

    @Option(names = "--duration", paramLabel = "TIME", description = "Of the trial that decides. Default: 60s.")
    private Duration duration = Duration.ofSeconds(60);

    @Option(names = "--short-duration", paramLabel = "TIME", description = "Of the trials before it. Default: 2s.")
    private Duration shortDuration = Duration.ofSeconds(2);

    @Option(names = "--rest", paramLabel = "TIME", description = "Between trials. Default: 5s.")
    private Duration rest = Duration.ofSeconds(5);

    @Option(names = "--resolution", paramLabel = "PERCENT", description = "Of the answer. Default: 1.")
    private double resolution = 1;

    @Mixin
    private Run run;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Streams streams = frames.streams();
        List<Integer> frameSizes = frameSizes(streams);
        ports.requireBranches();
        sending.check();
        require(resolution >= 0.01 && resolution <= 50, "--resolution must be from 0.01 to 50");
        require(!duration.isZero() && !shortDuration.isZero(), "a trial must last longer than zero");
        require(
                lineRate == null
                        || (!lineRate.inFrames()
                                && lineRate.perSecond() >= SLOWEST_LINE
                                && lineRate.perSecond() <= FASTEST_LINE),
                "--line-rate is bits a second, from 1M to 1T");
        return run.on(
                ports.setup(sending.tx(), frameSizes.get(frameSizes.size() - 1)),
                (rig, progress) -> searchAll(rig, streams, frameSizes, progress));
    }

    private List<Integer> frameSizes(Streams streams) {
        Stream<Integer> wanted = sizes.isEmpty()
                ? ETHERNET_SIZES.stream().map(size -> Math.max(size, streams.smallestFrame()))
                : sizes.stream().map(size -> StreamOptions.frameBytes(streams, size));
        return wanted.distinct().sorted().toList();
    }

    private int searchAll(Rig rig, Streams streams, List<Integer> frameSizes, Progress progress)
            throws IOException, InterruptedException {
        long line = lineRate != null ? lineRate.perSecond() : rig.linkSpeed();
        require(line > 0, "the --tx port does not tell its speed: give --line-rate, such as 1G");
        rig.warmUp(streams);
        for (int frameBytes : frameSizes) {
            probe(rig, streams, frameBytes);
        }
        List<Throughput> results = new ArrayList<>();
        for (int frameBytes : frameSizes) {
            Search search = new Search(frameBytes, line, new Search.Method(shortDuration, duration, resolution / 100));
            if (complete(search, rig, streams, progress)) {
                results.add(search.result());
            }
        }
        progress.clear();
        String heading = "Zero-loss rate of " + streams.protocol() + ", on " + Figures.bps((double) line) + " Ethernet";
        run.print(results, out -> Tables.print(heading, results, out));
        sending.saveChart(Charts.of(heading, results));
        if (results.size() < frameSizes.size()) {
            progress.say("espalier: the search was stopped");
        } else if (results.stream().anyMatch(result -> result.pps() == 0)) {
            progress.say("espalier: some sizes have faults even at the lowest rate; 'traffic send' shows the branches");
        } else {
            return ExitCode.OK;
        }
        return ExitCode.SOFTWARE;
    }

    /** A wrong label or MTU should not take many minutes to show. */
    private void probe(Rig rig, Streams streams, int frameBytes) throws InterruptedException {
        Outcome outcome = rig.send(streams, new Offer(frameBytes, PROBE_PPS, PROBE_FRAMES, false), (sent, got) -> {});
        List<String> silent = outcome.branches().stream()
                .filter(branch -> branch.received() == 0)
                .map(Branch::port)
                .toList();
        if (!silent.isEmpty() && !run.isStopped()) {
            throw new Failure("no frame of " + frameBytes + " bytes reached " + String.join(" or ", silent)
                    + ": check --labels, --mac, --group and the MTUs; the router's 'show counters' names its drops");
        }
    }

    /** Returns false if it was stopped. */
    private boolean complete(Search search, Rig rig, Streams streams, Progress progress) throws InterruptedException {
        while (!search.isOver() && !run.isStopped()) {
            rig.rest(rest);
            Offer offer = search.next();
            Outcome outcome = rig.send(streams, offer, progress.sending(offer));
            if (!run.isStopped()) {
                progress.tried(offer, search.isConfirming(), outcome);
                search.record(outcome);
            }
        }
        return search.isOver();
    }
}
