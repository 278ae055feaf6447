package io.espalier.benchmarks.forwarding;

import io.espalier.fastpath.FastPathMain;
import io.espalier.shm.BlockingClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;

/** The installed fast path under a load, in a network namespace of its own. */
final class FastPathProcess implements AutoCloseable {
    private static final long SETTLE_MS = 1000;
    private static final long POLL_NS = 200_000;

    private final Workspace workspace = Workspace.create();
    private final Load load;
    private final Process process;
    private final BlockingClient client;
    private final long startMs;

    /** The home is the installed tree. The arguments are the fast path's own. */
    FastPathProcess(Path home, Load load, String... arguments) throws IOException {
        this.load = load;
        List<String> command = new ArrayList<>(List.of(
                "setpriv",
                "--pdeathsig=TERM",
                "unshare",
                "--net",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + home.resolve("lib/jvm/common.options"),
                "@" + home.resolve("lib/jvm/fastpath.options"),
                "-Despalier.native=" + home.resolve("lib/native"),
                "-cp",
                System.getProperty("java.class.path"),
                FastPathMain.class.getName(),
                "--shared-memory",
                workspace.sharedMemory().toString(),
                "--memory",
                Integer.toString(load.bufferMebibytes())));
        command.addAll(List.of(arguments));
        long launchNs = System.nanoTime();
        process = new ProcessBuilder(command).inheritIO().start();
        try {
            client = new BlockingClient(workspace.sharedMemory(), this::pause);
            load.start(client, workspace.directory());
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
        nextReading();
        startMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - launchNs);
        sleep(SETTLE_MS);
    }

    static void sleep(long milliseconds) {
        long endNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(milliseconds);
        for (long leftNs = 1; leftNs > 0; leftNs = endNs - System.nanoTime()) {
            LockSupport.parkNanos(leftNs);
        }
    }

    long startMs() {
        return startMs;
    }

    BlockingClient client() {
        return client;
    }

    /** Millions of copies a second while this runs. */
    double rateDuring(Runnable meanwhile) {
        long before = nextReading();
        long startNs = System.nanoTime();
        meanwhile.run();
        long after = nextReading();
        return (after - before) * 1e3 / (System.nanoTime() - startNs);
    }

    /** Measures something else, while this process uses no core. */
    double whileStopped(DoubleSupplier measurement) {
        signal("STOP");
        try {
            return measurement.getAsDouble();
        } finally {
            signal("CONT");
        }
    }

    double residentMebibytes() throws IOException {
        String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
        return Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")) / 1024.0;
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
        workspace.close();
    }

    /** Waits for the counters to be published, so that their age does not blur a short measurement. */
    private long nextReading() {
        long stale = load.copiesSent(client.counts());
        while (load.copiesSent(client.counts()) == stale) {
            pause();
        }
        return load.copiesSent(client.counts());
    }

    private void signal(String name) {
        try {
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void pause() {
        if (!process.isAlive()) {
            throw new IllegalStateException("the fast path has ended with status " + process.exitValue());
        }
        LockSupport.parkNanos(POLL_NS);
    }
}
