package io.espalier.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What Linux says about itself. A file that is missing or closed to this user reads as empty. */
record Machine(Path root) {
    boolean has(String path) {
        return Files.exists(root.resolve(path));
    }

    String text(String path) {
        try {
            return String.join("\n", Files.readAllLines(root.resolve(path))).strip();
        } catch (IOException e) {
            return "";
        }
    }

    List<String> names(String directory) {
        String[] names = root.resolve(directory).toFile().list();
        return names == null ? List.of() : Stream.of(names).sorted().toList();
    }

    /** The last part of what a symbolic link points to. */
    Optional<String> target(String link) {
        try {
            return Optional.of(
                    Files.readSymbolicLink(root.resolve(link)).getFileName().toString());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** A list such as {@code 0-3,8}. */
    BitSet cores(String path) {
        BitSet cores = new BitSet();
        for (String range : text(path).split(",", -1)) {
            if (range.matches("[0-9]+(-[0-9]+)?")) {
                String[] ends = range.split("-", -1);
                cores.set(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]) + 1);
            }
        }
        return cores;
    }
}
