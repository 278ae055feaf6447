package io.espalier.benchmarks.traffic.report;

import io.espalier.benchmarks.traffic.trial.Latency;
import io.espalier.benchmarks.traffic.trial.Outcome;
import io.espalier.benchmarks.traffic.trial.Throughput;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Results as SVG. */
public final class Charts {
    private Charts() {}

    /** Each branch's latency. */
    public static String of(Outcome outcome) {
        return draw(latencies(
                "Latency of each branch, in microseconds",
                outcome.branches().stream()
                        .map(branch -> line(branch.port(), branch.latencyNs()))
                        .toList()));
    }

    /** The graph of RFC 2544 §26.1, and below it the latency at each of its rates. */
    public static String of(String heading, List<Throughput> results) {
        Plot rates = new Plot(
                heading,
                "Frame bytes",
                results.stream()
                        .map(result -> Integer.toString(result.frameBytes()))
                        .toList(),
                Figures::pps,
                List.of(
                        new Plot.Line(
                                "Line rate",
                                results.stream().map(Throughput::linePps).toList()),
                        new Plot.Line(
                                "Zero-loss rate",
                                results.stream().map(Throughput::pps).toList())));
        return draw(
                rates,
                latencies(
                        "Latency at the zero-loss rate, in microseconds",
                        results.stream()
                                .map(result -> line(result.frameBytes() + " bytes", result.latencyNs()))
                                .toList()));
    }

    private static Plot latencies(String title, List<Plot.Line> lines) {
        return new Plot(title, "Percentile", Latency.NAMES, ns -> Figures.microseconds(Math.round(ns)), lines);
    }

    private static Plot.Line line(String name, @Nullable Latency latency) {
        return new Plot.Line(
                name,
                latency == null
                        ? List.of()
                        : latency.inOrder().stream().map(Long::doubleValue).toList());
    }

    private static String draw(Plot... plots) {
        Svg svg = new Svg(Plot.WIDTH, plots.length * Plot.HEIGHT);
        for (int i = 0; i < plots.length; i++) {
            plots[i].draw(svg, i * Plot.HEIGHT);
        }
        return svg.toString();
    }
}
