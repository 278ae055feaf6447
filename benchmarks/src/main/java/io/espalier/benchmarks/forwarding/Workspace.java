package io.espalier.benchmarks.forwarding;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;

/** A temporary directory for the shared file and the pcap files. */
record Workspace(Path directory) implements AutoCloseable {
    static Workspace create() throws IOException {
        return new Workspace(Files.createTempDirectory("espalier-bench"));
    }

    Path sharedMemory() {
        return directory.resolve("shared");
    }

    @Override
    public void close() {
        IoUtil.delete(directory.toFile(), true);
    }
}
