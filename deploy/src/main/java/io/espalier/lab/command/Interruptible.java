package io.espalier.lab.command;

import io.espalier.text.Failure;
import java.util.concurrent.CompletableFuture;

/** Turns Ctrl-C and SIGTERM into an interrupt, and keeps the JVM alive until the work has cleaned up after itself. */
final class Interruptible {
    private Interruptible() {}

    static void run(Runnable work) {
        Thread worker = Thread.currentThread();
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            worker.interrupt();
            ended.join();
        }));
        try {
            work.run();
        } catch (Failure e) {
            if (!worker.isInterrupted()) {
                throw e;
            }
        } finally {
            ended.complete(true);
        }
    }
}
