package io.espalier.benchmarks.comparison;

import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.cli.Table;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The comparison's tables. Every figure is the median of its rounds, and a ratio is taken within a round. */
record Standings(Map<Cell, List<Round>> rounds) {
    void print(PrintWriter out) {
        Table rates = new Table(
                ">BYTES x FAN-OUT", ">ESPALIER", ">COPYING ONLY", ">C COPYING", ">C SHARING", ">OPEN VSWITCH");
        Table ratios = new Table(">BYTES x FAN-OUT", ">FASTER C", ">C, BOTH COPYING", ">OPEN VSWITCH");
        Table cores = new Table(">BYTES x FAN-OUT", ">10GbE", ">25GbE", ">100GbE");
        rounds.forEach((cell, turns) -> {
            rates.add(List.of(
                    cell.toString(),
                    rate(median(turns, Round::espalier)),
                    rate(median(turns, Round::espalierCopying)),
                    rate(median(turns, Round::cCopying)),
                    rate(median(turns, Round::cSharing)),
                    rate(median(turns, Round::openVswitch))));
            ratios.add(List.of(
                    cell.toString(),
                    ratio(median(turns, Round::overC)),
                    ratio(median(turns, Round::copyingOverC)),
                    ratio(median(turns, Round::overOpenVswitch))));
            cores.add(
                    List.of(cell.toString(), ratio(cores(cell, 10)), ratio(cores(cell, 25)), ratio(cores(cell, 100))));
        });
        ratios.add(List.of(
                "geometric mean",
                ratio(mean(Round::overC)),
                ratio(mean(Round::copyingOverC)),
                ratio(mean(Round::overOpenVswitch))));
        out.println("\nMillions of copies a second, on one core:");
        rates.print(out);
        out.println("\nEspalier as a multiple of:");
        ratios.print(out);
        out.println("\nCores to fill one link with copies, copying only, and with no NIC's cost:");
        cores.print(out);
    }

    double cores(Cell cell, int gigabits) {
        double millionFrames = gigabits * 1e3 / Offer.wireBits(cell.frameBytes());
        return millionFrames / median(rounds.getOrDefault(cell, List.of()), Round::espalierCopying);
    }

    double mean(ToDoubleFunction<Round> figure) {
        return Math.exp(rounds.values().stream()
                .mapToDouble(turns -> Math.log(median(turns, figure)))
                .average()
                .orElseThrow());
    }

    private static double median(List<Round> turns, ToDoubleFunction<Round> figure) {
        double[] sorted = turns.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    static String rate(double millions) {
        return String.format(Locale.ROOT, "%.1f", millions);
    }

    private static String ratio(double ratio) {
        return String.format(Locale.ROOT, "%.2f", ratio);
    }
}
