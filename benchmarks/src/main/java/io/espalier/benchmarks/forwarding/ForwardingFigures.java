package io.espalier.benchmarks.forwarding;

import io.espalier.shm.command.Command;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.counter.Gauge;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Prints how the fast path scales and endures. It needs root, two cores and a quiet machine.
 *
 * <p>Usage: {@code ForwardingFigures HOME [sharing|workers|pipelined|labels|updates|dead|soak]...}, where HOME is the
 * installed tree. With no names it prints all but the soak, which takes ten minutes.
 */
public final class ForwardingFigures {
    private static final long SAMPLE_MS = 400;
    private static final int SAMPLES = 5;
    private static final int MANY_LABELS = 100_000;
    private static final int UPDATES_PER_MS = 100;
    private static final long SOAK_MS = TimeUnit.MINUTES.toMillis(10);
    private static final List<String> ALL = List.of("sharing", "workers", "pipelined", "labels", "updates", "dead");

    private final Path home;

    private ForwardingFigures(Path home) {
        this.home = home;
    }

    public static void main(String[] arguments) throws IOException {
        List<String> names = Stream.of(arguments).skip(1).toList();
        if (arguments.length == 0 || !names.stream().allMatch(name -> ALL.contains(name) || name.equals("soak"))) {
            System.err.println("usage: ForwardingFigures HOME [" + String.join("|", ALL) + "|soak]...");
            System.exit(2);
        }
        ForwardingFigures figures = new ForwardingFigures(Path.of(arguments[0]));
        System.out.println("Frame bytes x fan-out; rates in millions of copies a second.");
        for (String name : names.isEmpty() ? ALL : names) {
            switch (name) {
                case "sharing" -> figures.sharing();
                case "workers" -> figures.workers();
                case "pipelined" -> figures.pipelined();
                case "labels" -> figures.labels();
                case "updates" -> figures.updates();
                case "dead" -> figures.dead();
                default -> figures.soak();
            }
        }
    }

    private void sharing() throws IOException {
        for (Load load : List.of(Load.of(1400, 4), Load.of(1400, 16), Load.of(9000, 8))) {
            compare(
                    load,
                    "sharing",
                    rate(load, "--cores", "1"),
                    "copying only",
                    rate(load.withSharing(false), "--cores", "1"));
        }
    }

    private void workers() throws IOException {
        for (Load load : List.of(Load.of(64, 4).withStreams(2), Load.of(1400, 4).withStreams(2))) {
            compare(load, "one worker", rate(load, "--cores", "1"), "two workers", rate(load, "--cores", "0,1"));
        }
    }

    private void pipelined() throws IOException {
        for (Load load : List.of(Load.of(64, 16), Load.of(1400, 16).withSharing(false), Load.of(1400, 16))) {
            String one = load.sharing() ? "one worker" : "one, copying only";
            compare(
                    load,
                    one,
                    rate(load, "--cores", "1"),
                    "two pipelined",
                    rate(load, "--cores", "0,1", "--layout", "pipelined"));
        }
    }

    /**
     * Two processes take turns on one core, so that a change in the machine's speed falls on both. A loop that holds every
     * label has too many frames for the cache, so the few labels are measured in a loop as long, and then in a short one.
     */
    private void labels() throws IOException {
        for (Load load : List.of(Load.of(64, 1), Load.of(64, 4), Load.of(64, 16))) {
            Load many = load.withLabels(MANY_LABELS);
            try (FastPathProcess fastPath = new FastPathProcess(home, many, "--cores", "1")) {
                takeTurns(fastPath, load.withFrames(MANY_LABELS), "1,024 labels");
                takeTurns(fastPath, load, "in a short loop");
                // The small buffers are not taken off, so this is an upper bound.
                System.out.printf(
                        Locale.ROOT,
                        "%10s  resident outside the standard pool, with 100,000 entries: %.0f MiB%n",
                        "",
                        fastPath.residentMebibytes() - many.bufferMebibytes());
            }
        }
    }

    private void takeTurns(FastPathProcess many, Load load, String name) throws IOException {
        try (FastPathProcess few = new FastPathProcess(home, load, "--cores", "1")) {
            double[] fewRates = new double[SAMPLES];
            double[] manyRates = new double[SAMPLES];
            for (int i = 0; i < SAMPLES; i++) {
                fewRates[i] = many.whileStopped(() -> rate(few));
                manyRates[i] = few.whileStopped(() -> rate(many));
            }
            compare(load, name, median(fewRates), "100,000 labels", median(manyRates));
        }
    }

    private void updates() throws IOException {
        for (Load load : List.of(Load.of(64, 4), Load.of(64, 16))) {
            List<Command.Install> versions = Stream.concat(load.entries(0, 1).stream(), load.entries(0, 0).stream())
                    .toList();
            try (FastPathProcess fastPath = new FastPathProcess(home, load, "--cores", "1")) {
                update(fastPath, versions, 5 * SAMPLE_MS);
                double[] still = new double[SAMPLES];
                double[] updated = new double[SAMPLES];
                double[] updateRates = new double[SAMPLES];
                for (int i = 0; i < SAMPLES; i++) {
                    int sample = i;
                    still[i] = fastPath.rateDuring(() -> FastPathProcess.sleep(SAMPLE_MS));
                    updated[i] =
                            fastPath.rateDuring(() -> updateRates[sample] = update(fastPath, versions, 2 * SAMPLE_MS));
                }
                compare(
                        load,
                        "no updates",
                        median(still),
                        String.format(Locale.ROOT, "%,.0f updates/s", median(updateRates)),
                        median(updated));
                System.out.printf(
                        Locale.ROOT,
                        "%10s  garbage collections: %d%n",
                        "",
                        fastPath.client().counts().of(Gauge.GARBAGE_COLLECTIONS));
            }
        }
    }

    /** Replaces entries that are in use at a steady pace, and returns how many were acknowledged each second. */
    private static double update(FastPathProcess fastPath, List<Command.Install> versions, long milliseconds) {
        long startNs = System.nanoTime();
        long done = 0;
        while (done < milliseconds * UPDATES_PER_MS) {
            long due =
                    Math.min((System.nanoTime() - startNs) * UPDATES_PER_MS / 1_000_000, milliseconds * UPDATES_PER_MS);
            fastPath.client()
                    .apply(LongStream.range(done, due)
                            .mapToObj(i -> versions.get((int) (i % versions.size())))
                            .toList());
            done = due;
        }
        return done * 1e9 / (System.nanoTime() - startNs);
    }

    /** The rates are those of one live branch. */
    private void dead() throws IOException {
        Load load = Load.of(64, 4);
        try (FastPathProcess fastPath = new FastPathProcess(home, load, "--cores", "1")) {
            double[] live = new double[2 * SAMPLES];
            double[] dead = new double[2 * SAMPLES];
            for (int i = 0; i < live.length; i++) {
                fastPath.client().apply(load.leadSecondBranch(false));
                dead[i] = fastPath.rateDuring(() -> FastPathProcess.sleep(SAMPLE_MS)) / (load.fanOut() - 1);
                fastPath.client().apply(load.leadSecondBranch(true));
                live[i] = fastPath.rateDuring(() -> FastPathProcess.sleep(SAMPLE_MS)) / load.fanOut();
            }
            compare(load, "each live branch", median(live), "beside a dead one", median(dead));
            System.out.printf(Locale.ROOT, "%10s  from launch to forwarding: %d ms%n", "", fastPath.startMs());
        }
    }

    private void soak() throws IOException {
        Load load = Load.of(1400, 16);
        try (FastPathProcess fastPath = new FastPathProcess(home, load, "--cores", "1")) {
            double rate = fastPath.rateDuring(() -> FastPathProcess.sleep(SOAK_MS));
            load.stop(fastPath.client());
            FastPathProcess.sleep(1000);
            Counts counts = fastPath.client().counts();
            System.out.printf(
                    Locale.ROOT,
                    "%10s  ten minutes at %.1f: %d garbage collections, %d drops, %d of %d buffers free at the end%n",
                    load,
                    rate,
                    counts.of(Gauge.GARBAGE_COLLECTIONS),
                    counts.drops().values().stream().mapToLong(n -> n).sum(),
                    counts.of(Gauge.BUFFERS_FREE),
                    counts.of(Gauge.BUFFERS));
        }
    }

    private double rate(Load load, String... arguments) throws IOException {
        try (FastPathProcess fastPath = new FastPathProcess(home, load, arguments)) {
            return rate(fastPath);
        }
    }

    private static double rate(FastPathProcess fastPath) {
        double[] rates = new double[SAMPLES];
        Arrays.setAll(rates, i -> fastPath.rateDuring(() -> FastPathProcess.sleep(SAMPLE_MS)));
        return median(rates);
    }

    private static double median(double[] samples) {
        return Arrays.stream(samples).sorted().toArray()[samples.length / 2];
    }

    private static void compare(Load load, String baseName, double base, String otherName, double other) {
        System.out.printf(
                Locale.ROOT,
                "%10s  %-17s %6.1f   %-18s %6.1f   ratio %.2f%n",
                load,
                baseName,
                base,
                otherName,
                other,
                other / base);
    }
}
