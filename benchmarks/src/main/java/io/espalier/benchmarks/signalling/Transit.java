package io.espalier.benchmarks.signalling;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.address.IpAddress;
import io.espalier.api.ApiClient;
import io.espalier.api.RouterDirectories;
import io.espalier.bindings.namespace.NetworkNamespace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The router that is measured, in a lab of its own with a host for each neighbour. */
final class Transit implements AutoCloseable {
    private static final int DOWNSTREAM = 4;
    private static final String TOPOLOGY = """
            routers: [transit]
            hosts: [n1, n2, n3, n4, n5]
            links:
              - {between: [transit, n1], rsvp: {bandwidth: 100G}}
              - {between: [transit, n2], rsvp: {bandwidth: 100G}}
              - {between: [transit, n3], rsvp: {bandwidth: 100G}}
              - {between: [transit, n4], rsvp: {bandwidth: 100G}}
              - {between: [transit, n5], rsvp: {bandwidth: 100G}}
            """;

    private final String lab = "signalling-" + ProcessHandle.current().pid();
    private final ApiClient api = new ApiClient(RouterDirectories.under(Path.of("/run/espalier-lab", lab, "transit")));
    private final String launcher;
    private final Thread onInterrupt = new Thread(this::down);

    Transit(Path home) throws IOException {
        launcher = home.resolve("bin/espalier").toString();
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        Path file = Files.writeString(Files.createTempFile("signalling", ".yaml"), TOPOLOGY);
        try {
            run(launcher, "lab", "up", file.toString(), "--name", lab);
        } finally {
            Files.delete(file);
        }
    }

    Trees trees(int leavesInAPath) {
        List<Peer> downstream = IntStream.rangeClosed(2, 1 + DOWNSTREAM)
                .mapToObj(link -> {
                    // A Path is addressed to its leaf.
                    run("ip", "-n", lab + ".n" + link, "address", "add", Trees.LEAF_NETWORK, "dev", "lo");
                    return peer(link);
                })
                .toList();
        return new Trees(peer(1), downstream, leavesInAPath);
    }

    /** The entries in the fast path. */
    long entries() {
        return api.get("/counters").path("fastpath").path("entries").asLong();
    }

    /** The processor time of {@code control} or {@code fastpath} so far. */
    Duration cpu(String process) {
        return ProcessHandle.of(pid(process))
                .flatMap(handle -> handle.info().totalCpuDuration())
                .orElseThrow();
    }

    /** The most that {@code control} or {@code fastpath} has had resident. */
    long peakMib(String process) throws IOException {
        try (Stream<String> lines = Files.lines(Path.of("/proc", Long.toString(pid(process)), "status"))) {
            String line =
                    lines.filter(each -> each.startsWith("VmHWM")).findFirst().orElseThrow();
            return Long.parseLong(line.replaceAll("\\D", "")) >> 10;
        }
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
        down();
    }

    private long pid(String process) {
        JsonNode status = api.get("/status");
        return status.path(process).path("pid").asLong();
    }

    private Peer peer(int link) {
        return new Peer(
                new NetworkNamespace(lab + ".n" + link).open(Peer::socket),
                IpAddress.parse("10.0." + link + ".2"),
                IpAddress.parse("10.0." + link + ".1"));
    }

    private void down() {
        run(launcher, "lab", "down", lab);
    }

    private static void run(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.INHERIT)
                    .start();
            if (process.onExit().join().exitValue() != 0) {
                throw new IllegalStateException(String.join(" ", command) + " failed");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
