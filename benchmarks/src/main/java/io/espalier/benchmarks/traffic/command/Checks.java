package io.espalier.benchmarks.traffic.command;

import io.espalier.config.yaml.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Refuses options, with exit status 2. */
final class Checks {
    private Checks() {}

    static void require(boolean condition, String problem) {
        if (!condition) {
            throw new BadInputException("espalier: " + problem);
        }
    }

    static void inRange(String option, long value, long lowest, long highest) {
        require(
                value >= lowest && value <= highest,
                option + " must be from " + lowest + " to " + highest + ", not " + value);
    }

    /** So that a long run does not end with nowhere to put its result. */
    static void writable(Path file) {
        require(!Files.isDirectory(file), "cannot write " + file + ": it is a directory");
        Path directory = file.toAbsolutePath().resolveSibling("");
        require(Files.isDirectory(directory), "cannot write " + file + ": there is no directory " + directory);
        require(
                Files.isWritable(Files.exists(file) ? file : directory),
                "cannot write " + file + ": permission denied");
    }
}
