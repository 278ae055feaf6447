package io.espalier.cli;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.ExitCode;

/** Lets a command that runs until SIGTERM or Ctrl-C finish its work, and exit with its own status. */
public final class Shutdown {
    /** Work that returns an exit status. */
    public interface Work {
        int run() throws IOException, InterruptedException;
    }

    private Shutdown() {}

    /**
     * Does the work, and returns its exit status.
     *
     * @param stop called on another thread when the signal comes; it must make the work return
     */
    public static int runUntilSignalled(Runnable stop, Work work) throws IOException, InterruptedException {
        CompletableFuture<Integer> status = new CompletableFuture<>();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            if (!status.isDone()) {
                                stop.run();
                                Runtime.getRuntime().halt(status.join());
                            }
                        },
                        "shutdown"));
        try {
            status.complete(work.run());
            return status.join();
        } finally {
            status.complete(ExitCode.SOFTWARE);
        }
    }
}
