package io.espalier.benchmarks.traffic.report;

import io.espalier.benchmarks.traffic.trial.Offer;
import io.espalier.benchmarks.traffic.trial.Outcome;
import io.espalier.benchmarks.traffic.trial.Rig;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Tells on standard error how the work stands: in one line that changes on a terminal, and now and then elsewhere. */
public final class Progress {
    private static final String ERASE_LINE = "\r\033[K";
    private static final int BAR = 20;

    private final PrintWriter err;
    private final boolean terminal = isTerminal();
    private final long intervalNs = TimeUnit.MILLISECONDS.toNanos(terminal ? 200 : 10_000);
    private long shownNs = System.nanoTime();

    public Progress(PrintWriter err) {
        this.err = err;
    }

    public Rig.Watcher sending(Offer offer) {
        return (sent, received) -> {
            if (isDue()) {
                int done = (int) (BAR * sent / offer.count());
                show("[" + "#".repeat(done) + ".".repeat(BAR - done) + "] " + Figures.count(sent) + " sent, "
                        + Figures.count(received) + " received");
            }
        };
    }

    public Rig.Watcher receiving() {
        return (sent, received) -> {
            if (isDue()) {
                show(Figures.count(received) + " received");
            }
        };
    }

    /** A line that stays, for one trial of a search. */
    public void tried(Offer offer, boolean fullLength, Outcome outcome) {
        say(String.format(
                Locale.ROOT,
                "%5d bytes  %10s  %-5s  %s",
                offer.frameBytes(),
                Figures.pps(offer.pps()),
                fullLength ? "full" : "short",
                Tables.verdict(outcome)));
    }

    public void say(String line) {
        clear();
        err.println(line);
        err.flush();
    }

    public void clear() {
        shownNs = System.nanoTime();
        if (terminal) {
            err.print(ERASE_LINE);
            err.flush();
        }
    }

    private boolean isDue() {
        return System.nanoTime() - shownNs >= intervalNs;
    }

    private void show(String line) {
        clear();
        err.print(terminal ? line : line + "\n");
        err.flush();
    }

    private static boolean isTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            return false;
        }
    }
}
