package io.espalier.benchmarks.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.text.Failure;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.agrona.IoUtil;

/** A temporary directory and the processes that work in it. Closing it ends them, and so does this process's death. */
public final class Workshop implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 60;
    private static final long BETWEEN_LOOKS_MS = 50;
    private static final int LOG_TAIL = 400;

    private final Path directory = Files.createTempDirectory("espalier-bench");
    private final Map<String, String> environment = new HashMap<>();
    private final Deque<Process> processes = new ArrayDeque<>();

    public Workshop() throws IOException {
        Files.createFile(log());
    }

    public Path directory() {
        return directory;
    }

    void setEnvironment(String name, String value) {
        environment.put(name, value);
    }

    /** Starts a program in a network namespace of its own. */
    Process start(List<String> command) throws IOException {
        List<String> words = new ArrayList<>(List.of("setpriv", "--pdeathsig=TERM", "unshare", "--net"));
        words.addAll(command);
        Process process = builder(words).start();
        processes.push(process);
        return process;
    }

    /** Runs a program to its end, and returns what it printed. */
    String run(List<String> command) throws IOException, InterruptedException {
        Process process = builder(command).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw failure(command.get(0) + " failed");
        }
        return output;
    }

    void await(String what, BooleanSupplier condition) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (!processes.stream().allMatch(Process::isAlive)
                    || System.nanoTime() - startNs > TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS)) {
                throw failure(what + " did not start");
            }
            Thread.sleep(BETWEEN_LOOKS_MS);
        }
    }

    /** With the last that the programs have complained of. */
    Failure failure(String problem) throws IOException {
        String log = new String(Files.readAllBytes(log()), UTF_8).strip().replaceAll("\\s+", " ");
        return new Failure(problem + ": " + log.substring(Math.max(0, log.length() - LOG_TAIL)));
    }

    @Override
    public void close() {
        for (Process process : processes) {
            process.destroy();
            process.onExit()
                    .completeOnTimeout(process, PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .join()
                    .destroyForcibly();
        }
        IoUtil.delete(directory.toFile(), true);
    }

    private Path log() {
        return directory.resolve("errors");
    }

    private ProcessBuilder builder(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(Redirect.appendTo(log().toFile()));
        builder.environment().putAll(environment);
        return builder;
    }
}
