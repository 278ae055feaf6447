package io.espalier.api;

import io.espalier.text.Failure;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/**
 * Where one router keeps its files.
 *
 * @param runtime for what lives no longer than the machine is up
 * @param state for what must outlive it
 */
public record RouterDirectories(Path runtime, Path state) {
    public static final RouterDirectories SYSTEM =
            new RouterDirectories(Path.of("/run/espalier"), Path.of("/var/lib/espalier"));

    public static RouterDirectories under(Path directory) {
        return new RouterDirectories(directory.toAbsolutePath(), directory.toAbsolutePath());
    }

    public Path apiSocket() {
        return runtime.resolve("api.sock");
    }

    public Path sharedMemory() {
        return runtime.resolve("fastpath.shm");
    }

    /** A file that the control process makes when it is first ready. */
    public Path readyMark() {
        return runtime.resolve("ready");
    }

    public Path computedPaths() {
        return state.resolve("computed-paths.json");
    }

    public Path sequenceNumbers() {
        return state.resolve("sequence-numbers.json");
    }

    public Path journal() {
        return state.resolve("journal");
    }

    /**
     * Takes the one place that the router has for a process in this role, until the result is closed or the process ends.
     *
     * @param role a word such as {@code control}
     */
    public Closeable claim(String role) throws IOException {
        create();
        Path file = runtime.resolve(role + ".lock");
        FileChannel channel;
        try {
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (AccessDeniedException e) {
            throw new Failure("this user may not write in " + runtime + "; name another directory with --dir", e);
        }
        if (channel.tryLock() == null) {
            channel.close();
            throw new Failure("'espalier " + role + "' is already running in " + runtime
                    + "; stop it, or name another directory with --dir");
        }
        return channel;
    }

    /** Makes those that are missing, closed to all but this user and the {@link Operators}. */
    public void create() {
        for (Path directory : List.of(runtime, state)) {
            try {
                if (!Files.isDirectory(directory)) {
                    Files.createDirectories(directory);
                    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-x---"));
                    Operators.share(directory);
                }
            } catch (IOException e) {
                String cause =
                        e instanceof AccessDeniedException ? "permission denied" : "something else is in the way";
                throw new Failure(
                        "cannot create the directory " + directory + " (" + cause + "); name another with --dir", e);
            }
        }
    }
}
