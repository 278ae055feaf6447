package io.espalier.computation;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.address.IpAddress;
import io.espalier.journal.StateFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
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

    private final StateFile file;
    private final Map<String, Map<IpAddress, List<IpAddress>>> tunnels = new ConcurrentHashMap<>();

    SavedPaths(Path path, Executor writer) {
        file = new StateFile(path, writer, () -> new Content(FORMAT_VERSION, tunnels));
        try {
            file.read(FORMAT_VERSION)
                    .path("tunnels")
                    .properties()
                    .forEach(tunnel -> tunnels.put(tunnel.getKey(), pathsIn(tunnel.getValue())));
        } catch (IllegalArgumentException e) {
            LOG.warn("{} is damaged, so trees are computed afresh", path);
        }
    }

    Map<IpAddress, List<IpAddress>> of(String tunnel) {
        return tunnels.getOrDefault(tunnel, Map.of());
    }

    /** @param paths a map that nobody changes */
    void put(String tunnel, Map<IpAddress, List<IpAddress>> paths) {
        if (!paths.equals(tunnels.put(tunnel, paths))) {
            file.writeSoon();
        }
    }

    void retain(Set<String> names) {
        if (tunnels.keySet().retainAll(names)) {
            file.writeSoon();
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
