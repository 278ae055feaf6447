package io.espalier.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;

/**
 * Keeps processes running. One that gives up before the router has ever been ready has said why, and would only say it
 * again, so that ends the run. Every other death brings a restart, sooner the longer the process had lived.
 */
final class Supervisor {
    /** @param command given whether the router has been ready, the program and its arguments */
    record Child(String name, CommandFor command) {}

    interface CommandFor {
        List<String> start(boolean wasReady);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
    private static final long HEALTHY_LIFE_NS = Duration.ofSeconds(5).toNanos();
    private static final long FIRST_DELAY_NS = Duration.ofMillis(100).toNanos();
    private static final long LONGEST_DELAY_NS = Duration.ofSeconds(5).toNanos();
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(10);
    private static final int SIGNALLED = 128;
    private static final int SIGKILL = 9;

    private final BooleanSupplier wasReady;
    private final List<Slot> slots = new ArrayList<>();
    private final Semaphore news = new Semaphore(0);
    private volatile boolean stopping;

    /** @param children in the order in which they are stopped */
    Supervisor(BooleanSupplier wasReady, List<Child> children) {
        this.wasReady = wasReady;
        children.forEach(child -> slots.add(new Slot(child)));
    }

    /** Returns the exit status, once every child has ended. */
    int run() throws IOException, InterruptedException {
        try {
            while (!stopping) {
                long waitNs = Long.MAX_VALUE;
                for (Slot slot : slots) {
                    int verdict = slot.reap();
                    if (verdict != ExitCode.OK) {
                        return verdict;
                    }
                    waitNs = Math.min(waitNs, slot.startIfDue());
                }
                news.tryAcquire(waitNs, TimeUnit.NANOSECONDS);
            }
            return ExitCode.OK;
        } finally {
            for (Slot slot : slots) {
                slot.end();
            }
        }
    }

    /** Makes {@link #run} return. Any thread may call it. */
    void stop() {
        stopping = true;
        news.release();
    }

    private final class Slot {
        private final Child child;
        private @Nullable Process process;
        private long startNs = System.nanoTime();
        private long delayNs;

        Slot(Child child) {
            this.child = child;
        }

        /** Notes a death. Returns the status to end the run with, or zero to go on. */
        int reap() {
            if (process == null || process.isAlive()) {
                return ExitCode.OK;
            }
            int status = process.exitValue();
            process = null;
            if (status != ExitCode.OK && status < SIGNALLED && !wasReady.getAsBoolean()) {
                return status == ExitCode.USAGE ? status : ExitCode.SOFTWARE;
            }
            long nowNs = System.nanoTime();
            // A process that was killed from outside is not in a loop of crashes.
            boolean healthy = nowNs - startNs > HEALTHY_LIFE_NS || status == SIGNALLED + SIGKILL;
            delayNs = healthy ? FIRST_DELAY_NS : Math.min(LONGEST_DELAY_NS, 2 * Math.max(delayNs, FIRST_DELAY_NS));
            startNs = nowNs + delayNs;
            if (status != ExitCode.OK && !stopping) {
                LOG.warn(
                        "the {} ended {}; starting it again",
                        child.name(),
                        status > SIGNALLED ? "on signal " + (status - SIGNALLED) : "with status " + status);
            }
            return ExitCode.OK;
        }

        /** Returns how long it is until a start is due. */
        @SuppressWarnings("FutureReturnValueIgnored") // The semaphore carries the news.
        long startIfDue() throws IOException {
            long waitNs = startNs - System.nanoTime();
            if (process == null && waitNs <= 0) {
                process = new ProcessBuilder(child.command().start(wasReady.getAsBoolean()))
                        .inheritIO()
                        .start();
                process.onExit().thenRun(news::release);
            }
            return process == null ? waitNs : Long.MAX_VALUE;
        }

        void end() throws InterruptedException {
            if (process != null) {
                process.destroy();
                if (!process.waitFor(TIME_TO_STOP.toSeconds(), TimeUnit.SECONDS)) {
                    LOG.warn("the {} did not stop within {} s; killing it", child.name(), TIME_TO_STOP.toSeconds());
                    process.destroyForcibly().waitFor();
                }
            }
        }
    }
}
