package io.espalier.computation;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.address.IpAddress;
import io.espalier.api.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the computed paths in a file, so that a control process that restarts signals the trees that it finds in place,
 * even without a TE database. Losing the file costs no more than a computation.
 */
final class SavedPaths {
    private static final Logger LOG = LoggerFactory.getLogger(SavedPaths.class);
    private static final int FORMAT_VERSION = 1;

    private record Content(int version, Map<String, Map<IpAddress, List<IpAddress>>> tunnels) {}

    private final Path file;
    private final Executor writer;
    private final Map<String, Map<IpAddress, List<IpAddress>>> tunnels = new ConcurrentHashMap<>();
    private final AtomicBoolean unwritten = new AtomicBoolean();

    SavedPaths(Path file, Executor writer) {
        this.file = file;
        this.writer = writer;
        try {
            JsonNode content = Json.parse(Files.readAllBytes(file));
            if (content.path("version").asInt() == FORMAT_VERSION) {
                content.path("tunnels")
                        .properties()
                        .forEach(tunnel -> tunnels.put(tunnel.getKey(), pathsIn(tunnel.getValue())));
            }
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            if (!(e instanceof NoSuchFileException)) {
                LOG.warn("{} cannot be read, so every tree is computed afresh", file);
            }
        }
    }

    Map<IpAddress, List<IpAddress>> of(String tunnel) {
        return tunnels.getOrDefault(tunnel, Map.of());
    }

    /** @param paths a map that nobody changes */
    void put(String tunnel, Map<IpAddress, List<IpAddress>> paths) {
        if (!paths.equals(tunnels.put(tunnel, paths))) {
            writeSoon();
        }
    }

    void retain(Set<String> names) {
        if (tunnels.keySet().retainAll(names)) {
            writeSoon();
        }
    }

    private void writeSoon() {
        if (!unwritten.getAndSet(true)) {
            writer.execute(this::write);
        }
    }

    private void write() {
        unwritten.set(false);
        Path young = file.resolveSibling(file.getFileName() + ".new");
        try {
            Files.write(young, Json.compact(new Content(FORMAT_VERSION, tunnels)));
            Files.move(young, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            LOG.warn("cannot write {}; is the disk full? ({})", file, e.getMessage());
        }
    }

    private static Map<IpAddress, List<IpAddress>> pathsIn(JsonNode tunnel) {
        return tunnel.propertyStream()
                .collect(Collectors.toMap(
                        leaf -> IpAddress.parse(leaf.getKey()),
                        leaf -> leaf.getValue()
                                .valueStream()
                                .map(hop -> IpAddress.parse(hop.asText()))
                                .toList(),
                        (first, second) -> first));
    }
}
