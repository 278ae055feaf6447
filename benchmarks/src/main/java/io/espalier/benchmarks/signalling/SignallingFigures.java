package io.espalier.benchmarks.signalling;

import io.espalier.bindings.socket.KernelException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * Prints how fast one transit router sets up 100,000 sub-LSPs, and what holding them costs. It needs root and a quiet
 * machine.
 *
 * <p>Usage: {@code SignallingFigures HOME [packed|single|refresh]...}, where HOME is the installed tree.
 */
public final class SignallingFigures {
    private static final List<String> ALL = List.of("packed", "single", "refresh");
    private static final Duration HOLD = Trees.REFRESH.multipliedBy(2);

    private SignallingFigures() {}

    public static void main(String[] arguments) throws IOException {
        List<String> names = List.of(arguments).subList(Math.min(1, arguments.length), arguments.length);
        if (arguments.length == 0 || !ALL.containsAll(names)) {
            System.err.println("usage: SignallingFigures HOME [" + String.join("|", ALL) + "]...");
            System.exit(2);
        }
        print("One transit router, %,d trees of %d leaves.", Trees.COUNT, Trees.LEAVES);
        for (String name : names.isEmpty() ? ALL : names) {
            try (Transit router = new Transit(Path.of(arguments[0]));
                    Neighbours neighbours = new Neighbours(router.trees(name.equals("packed") ? Trees.LEAVES : 1))) {
                if (name.equals("refresh")) {
                    refresh(router, neighbours);
                } else {
                    setUp(
                            name.equals("packed") ? "Ten leaves in each Path" : "One leaf in each Path",
                            router,
                            neighbours);
                }
            }
        }
    }

    private static void setUp(String title, Transit router, Neighbours neighbours) throws IOException {
        print("%s", title);
        timeSetUp("just started", router, neighbours);
        neighbours.tearDown(() -> router.entries() == 0);
        timeSetUp("the second time", router, neighbours);
        print(
                "  peak resident:   control %d MiB, fast path %d MiB",
                router.peakMib("control"), router.peakMib("fastpath"));
    }

    private static void timeSetUp(String when, Transit router, Neighbours neighbours) throws KernelException {
        Duration cpu = router.cpu("control");
        long startNs = System.nanoTime();
        neighbours.setUp();
        double seconds = (System.nanoTime() - startNs) / 1e9;
        print(
                "  %-16s %,7.0f sub-LSPs a second, with %.1f s of control's processor time",
                when + ":",
                Trees.SUB_LSPS / seconds,
                router.cpu("control").minus(cpu).toMillis() / 1e3);
    }

    private static void refresh(Transit router, Neighbours neighbours) throws KernelException {
        neighbours.setUp();
        Duration control = router.cpu("control");
        Duration fastPath = router.cpu("fastpath");
        neighbours.hold(HOLD);
        print(
                "Holding %,d entries for %d s, one leaf in each Path: control %.1f%% of a core, the idle fast path %.1f%%",
                router.entries(),
                HOLD.toSeconds(),
                percentOfHold(router.cpu("control").minus(control)),
                percentOfHold(router.cpu("fastpath").minus(fastPath)));
    }

    private static double percentOfHold(Duration cpu) {
        return 100.0 * cpu.toMillis() / HOLD.toMillis();
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
