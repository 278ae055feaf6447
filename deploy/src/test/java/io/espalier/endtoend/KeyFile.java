package io.espalier.endtoend;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Key files for a lab's routers. */
final class KeyFile {
    private KeyFile() {}

    /** Replaces the file in one step, with one that only its owner may open. */
    static Path write(String name, String text) {
        try {
            Path file = Path.of("target", name).toAbsolutePath();
            return Files.move(
                    Files.writeString(Files.createTempFile(file.getParent(), "keys", ""), text),
                    file,
                    StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
