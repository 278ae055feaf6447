package io.espalier.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Reaches a Unix socket even if its path is longer than a socket address can hold. */
public final class SocketPath {
    /** What is done with the address. */
    public interface Use {
        void with(UnixDomainSocketAddress address) throws IOException;
    }

    private static final int LONGEST_ADDRESS = 100;

    private SocketPath() {}

    public static void use(Path socket, Use use) throws IOException {
        if (socket.toString().getBytes(UTF_8).length <= LONGEST_ADDRESS) {
            use.with(UnixDomainSocketAddress.of(socket));
            return;
        }
        Path scratch = Files.createTempDirectory("espalier");
        Path shortcut = scratch.resolve("d");
        try {
            Files.createSymbolicLink(shortcut, Objects.requireNonNull(socket.getParent()));
            use.with(UnixDomainSocketAddress.of(shortcut.resolve(socket.getFileName())));
        } finally {
            Files.deleteIfExists(shortcut);
            Files.delete(scratch);
        }
    }
}
