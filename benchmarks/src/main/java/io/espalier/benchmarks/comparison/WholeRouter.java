package io.espalier.benchmarks.comparison;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.ApiClient;
import io.espalier.api.Json;
import io.espalier.api.RouterDirectories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * {@code espalier run}, from a configuration file, as an operator would start it.
 *
 * @param home the installed tree
 * @param sharing whether ports may share payloads where they see fit
 */
public record WholeRouter(Path home, boolean sharing) implements Contender {
    @Override
    public Meter start(Job job, Workshop workshop) throws IOException, InterruptedException {
        Path directory = workshop.directory();
        Path file = Files.write(directory.resolve("router.json"), Json.compact(configuration(job)));
        workshop.start(List.of(
                home.resolve("bin/espalier").toString(),
                "run",
                "--config",
                file.toString(),
                "--dir",
                directory.toString()));
        RouterDirectories directories = RouterDirectories.under(directory);
        workshop.await("Espalier", () -> Files.exists(directories.readyMark()));
        ApiClient api = new ApiClient(directories);
        return () -> {
            long copies = 0;
            for (JsonNode port : api.get("/interfaces")) {
                copies += port.path("name").asText().equals(name(0))
                        ? 0
                        : port.path("tx-packets").asLong();
            }
            return copies;
        };
    }

    private Map<String, Object> configuration(Job job) {
        return Map.of(
                "router-id",
                "10.255.0.1",
                "fastpath",
                Map.of("cores", List.of(job.core())),
                "interfaces",
                IntStream.range(0, job.devices().size())
                        .mapToObj(port -> port(job, port))
                        .toList(),
                "static-lsps",
                Job.inLabels().mapToObj(label -> lsp(job, label)).toList());
    }

    private Map<String, Object> port(Job job, int port) {
        return Map.ofEntries(
                Map.entry("name", name(port)),
                Map.entry("port", Map.of("vdev", job.devices().get(port))),
                Map.entry("mac", Job.ownMac(port).toString()),
                Map.entry("mpls", true),
                Map.entry("sharing", sharing ? "auto" : "off"));
    }

    private static Map<String, Object> lsp(Job job, int label) {
        return Map.of(
                "in-label",
                label,
                "branches",
                job.outPorts().mapToObj(port -> branch(label, port)).toList());
    }

    private static Map<String, Object> branch(int label, int port) {
        return Map.of(
                "interface", name(port), "mac", Job.neighbourMac(port).toString(), "label", Job.outLabel(label, port));
    }

    private static String name(int port) {
        return "port" + port;
    }
}
