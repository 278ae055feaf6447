package io.espalier.benchmarks.traffic.report;

import static io.espalier.benchmarks.traffic.report.Figures.count;
import static io.espalier.benchmarks.traffic.report.Figures.pps;
import static java.util.stream.Collectors.joining;

import io.espalier.benchmarks.traffic.trial.Branch;
import io.espalier.benchmarks.traffic.trial.Fault;
import io.espalier.benchmarks.traffic.trial.Latency;
import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.benchmarks.traffic.trial.Outcome;
import io.espalier.benchmarks.traffic.trial.Throughput;
import io.espalier.cli.Table;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results as text. */
public final class Tables {
    private static final int BAR = 20;

    private Tables() {}

    public static void print(Outcome outcome, PrintWriter out) {
        Outcome.Sending sending = outcome.sending();
        out.println(
                sending == null
                        ? "Expected " + count(outcome.frames()) + " frames on each branch."
                        : "Sent " + count(outcome.frames()) + " frames of " + sending.frameBytes() + " bytes at "
                                + pps(sending.sentPps()) + " ("
                                + Figures.bps(sending.sentPps() * Offer.wireBits(sending.frameBytes())) + ").");
        out.println();
        Table counts = new Table(
                "BRANCH", "LABELS", ">RECEIVED", ">LOST", ">DUPLICATED", ">REORDERED", ">DAMAGED", ">MISSED", ">OTHER");
        Table latencies = latencyTable("BRANCH");
        for (Branch branch : outcome.branches()) {
            counts.add(List.of(
                    branch.port(),
                    branch.labels().isEmpty()
                            ? "-"
                            : branch.labels().stream().map(String::valueOf).collect(joining(",")),
                    count(branch.received()),
                    count(branch.lost()),
                    count(branch.duplicated()),
                    count(branch.reordered()),
                    count(branch.damaged()),
                    count(branch.missed()),
                    count(branch.other())));
            addLatency(latencies, branch.port(), branch.latencyNs());
        }
        counts.print(out);
        printLatencies(latencies, out);
    }

    /** The heading says what was sent, and on what medium. */
    public static void print(String heading, List<Throughput> results, PrintWriter out) {
        out.println(heading);
        out.println();
        Table rates = new Table(">BYTES", ">ZERO-LOSS", ">ON THE WIRE", ">LINE RATE", ">SHARE", "", "LIMIT");
        Table latencies = latencyTable(">BYTES");
        for (Throughput result : results) {
            double share = result.pps() / result.linePps();
            int filled = (int) Math.round(BAR * share);
            rates.add(List.of(
                    Integer.toString(result.frameBytes()),
                    result.pps() == 0 ? "none" : pps(result.pps()),
                    Figures.bps(result.pps() * Offer.wireBits(result.frameBytes())),
                    pps(result.linePps()),
                    Figures.percent(share),
                    "#".repeat(filled) + ".".repeat(BAR - filled),
                    result.limit() == null ? "line rate" : result.limit().toString()));
            addLatency(latencies, Integer.toString(result.frameBytes()), result.latencyNs());
        }
        rates.print(out);
        printLatencies(latencies, out);
    }

    /** Every fault with its size, summed over the branches. */
    public static String verdict(Outcome outcome) {
        return outcome.faults().isEmpty()
                ? "clean"
                : outcome.faults().stream()
                        .map(fault -> describe(fault, outcome))
                        .collect(joining(", "));
    }

    private static String describe(Fault fault, Outcome outcome) {
        Outcome.Sending sending = outcome.sending();
        return switch (fault) {
            case DAMAGED -> sum(outcome, Branch::damaged) + " damaged";
            case DUPLICATED -> sum(outcome, Branch::duplicated) + " duplicated";
            case REORDERED -> sum(outcome, Branch::reordered) + " reordered";
            case MISSED -> sum(outcome, Branch::missed) + " missed by the generator";
            case LOST -> sum(outcome, Branch::lost) + " lost";
            case UNSENT -> "could send only " + pps(sending == null ? 0 : sending.sentPps());
        };
    }

    private static String sum(Outcome outcome, ToLongFunction<Branch> figure) {
        return count(outcome.branches().stream().mapToLong(figure).sum());
    }

    private static Table latencyTable(String first) {
        return new Table(Stream.concat(Stream.of(first), Latency.NAMES.stream().map(name -> ">" + name))
                .toArray(String[]::new));
    }

    private static void addLatency(Table table, String name, @Nullable Latency latency) {
        if (latency != null) {
            table.add(Stream.concat(Stream.of(name), latency.inOrder().stream().map(Figures::microseconds))
                    .toList());
        }
    }

    private static void printLatencies(Table table, PrintWriter out) {
        if (!table.isEmpty()) {
            out.println();
            out.println("Latency in microseconds:");
            table.print(out);
        }
    }
}
