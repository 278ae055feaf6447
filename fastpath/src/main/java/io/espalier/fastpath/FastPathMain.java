package io.espalier.fastpath;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The fast path process. It exits 0 when told to stop, 2 on bad arguments, and 1 on any other failure. */
public final class FastPathMain {
    private static final int FAILURE = 1;
    private static final int BAD_USAGE = 2;
    private static final int STOP_TIMEOUT_SECONDS = 10;

    private FastPathMain() {}

    public static void main(String[] arguments) {
        // Forwarding must not limp on without one of its threads. The supervisor starts a new process.
        Thread.setDefaultUncaughtExceptionHandler(
                (thread, e) -> exit(FAILURE, "the fast path's " + thread.getName() + " thread failed: " + describe(e)));
        Options options;
        try {
            options = Options.parse(arguments);
        } catch (IllegalArgumentException e) {
            exit(BAD_USAGE, String.valueOf(e.getMessage()));
            return;
        }
        try (FastPath fastPath = new FastPath(options)) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(fastPath), "stop"));
            fastPath.run();
        } catch (IOException e) {
            exit(FAILURE, String.valueOf(e.getMessage()));
        }
        Runtime.getRuntime().halt(0);
    }

    /** The main thread ends the process once it has closed the ports. */
    private static void stop(FastPath fastPath) {
        fastPath.stop();
        try {
            TimeUnit.SECONDS.sleep(STOP_TIMEOUT_SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        exit(FAILURE, "the fast path did not stop within " + STOP_TIMEOUT_SECONDS + " s");
    }

    private static String describe(Throwable failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        return cause
                + Stream.of(cause.getStackTrace())
                        .findFirst()
                        .map(place -> " at " + place)
                        .orElse("");
    }

    private static void exit(int status, String sentence) {
        System.err.println("espalier: " + sentence.replaceAll("\\p{Cc}", " "));
        Runtime.getRuntime().halt(status);
    }
}
