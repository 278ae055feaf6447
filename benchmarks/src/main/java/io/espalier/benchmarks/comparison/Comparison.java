package io.espalier.benchmarks.comparison;

import static io.espalier.benchmarks.comparison.Standings.rate;

import io.espalier.bindings.linux.Cores;
import io.espalier.cli.Commands;
import io.espalier.config.yaml.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The comparison suite. It needs root, two cores and a quiet machine. */
@Command(name = "./run bench comparison --", mixinStandardHelpOptions = true)
public final class Comparison implements Callable<Integer> {
    private static final long SAMPLE_MS = 1500;

    /** For caches to fill, and for a JIT compiler to finish. */
    private static final long SETTLE_MS = 500;

    private static final long JVM_SETTLE_MS = 2000;

    @Parameters(index = "0", hidden = true)
    private Path home;

    @Parameters(index = "1", hidden = true)
    private Path baselineSource;

    @Parameters(
            index = "2..*",
            split = ",",
            paramLabel = "BYTESxFAN-OUT",
            defaultValue = "64x1,64x4,64x16,1400x4,1400x16",
            description = "Default: ${DEFAULT-VALUE}.")
    private List<Cell> cells;

    @Option(names = "--rounds", paramLabel = "N", description = "Turns of each contender at each cell. Default: 3.")
    private int rounds = 3;

    @Spec
    private CommandSpec spec;

    private Comparison() {}

    public static void main(String[] arguments) {
        System.exit(Commands.execute(
                new CommandLine(new Comparison()).registerConverter(Cell.class, Cell::parse), arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (rounds < 1) {
            throw new BadInputException("--rounds must be 1 or more");
        }
        PrintWriter out = spec.commandLine().getOut();
        Contender openVswitch = new OpenVswitch();
        Map<Cell, List<Round>> results = new LinkedHashMap<>();
        try (Workshop files = new Workshop()) {
            Path baseline = PlainC.compile(baselineSource, files);
            Path capture = files.directory().resolve("input.pcap");
            for (Cell cell : cells) {
                Job.writeCapture(capture, cell.frameBytes());
                Job job = Job.looping(capture, cell.fanOut(), Cores.allowed().length() - 1);
                for (int i = 1; i <= rounds; i++) {
                    Round round = new Round(
                            measure(new WholeRouter(home, true), job, JVM_SETTLE_MS),
                            measure(new WholeRouter(home, false), job, JVM_SETTLE_MS),
                            measure(new PlainC(baseline, false), job, SETTLE_MS),
                            measure(new PlainC(baseline, true), job, SETTLE_MS),
                            measure(openVswitch, job, SETTLE_MS));
                    results.computeIfAbsent(cell, unused -> new ArrayList<>()).add(round);
                    out.println(cell + ", round " + i + " of " + rounds + ": " + describe(round));
                }
            }
        }
        new Standings(results).print(out);
        return 0;
    }

    private static String describe(Round round) {
        return "Espalier " + rate(round.espalier()) + " (copying " + rate(round.espalierCopying()) + "), C copying "
                + rate(round.cCopying()) + ", C sharing " + rate(round.cSharing()) + ", Open vSwitch "
                + rate(round.openVswitch());
    }

    /** Millions of copies a second. */
    private static double measure(Contender contender, Job job, long settleMs)
            throws IOException, InterruptedException {
        try (Workshop workshop = new Workshop()) {
            Contender.Meter meter = contender.start(job, workshop);
            // A first reading is slower than the rest, which would make the sample seem shorter than it is.
            meter.copies();
            Thread.sleep(settleMs);
            long before = meter.copies();
            long startNs = System.nanoTime();
            Thread.sleep(SAMPLE_MS);
            long copies = meter.copies() - before;
            long elapsedNs = System.nanoTime() - startNs;
            if (copies <= 0) {
                throw workshop.failure(contender.getClass().getSimpleName() + " sent nothing");
            }
            return copies * 1e3 / elapsedNs;
        }
    }
}
