package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.api.Query;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What {@code ping} and {@code traceroute} share. The router checks the values. */
final class ProbeOptions {
    @Parameters(paramLabel = "TUNNEL", description = "A tunnel that starts at this router.")
    private String tunnel;

    @Option(names = "--leaf", paramLabel = "ADDRESS", description = "Ask only along the way to this leaf.")
    private @Nullable String leaf;

    @Option(
            names = "--jitter",
            paramLabel = "TIME",
            description = "Routers spread their replies over this time. Default: 1ms for each leaf.")
    private @Nullable String jitter;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The wait for replies, after the jitter. Default: 2s.")
    private @Nullable String timeout;

    @Option(names = "--size", paramLabel = "BYTES", description = "Pad the IP packet to this multiple of 4.")
    private @Nullable String size;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    Query query() {
        return new Query("/ping")
                .with("tunnel", tunnel)
                .with("leaf", leaf)
                .with("jitter", jitter)
                .with("timeout", timeout)
                .with("size", size);
    }

    JsonNode send(Query query) {
        return router.api().post(query);
    }

    /** Prints the result if JSON is wanted. */
    void asJson(Object result) {
        if (json) {
            spec.commandLine().getOut().println(new String(Json.indented(result), UTF_8));
        }
    }

    /** Where to write for people. With JSON, that is nowhere. */
    PrintWriter text() {
        return json
                ? new PrintWriter(PrintWriter.nullWriter())
                : spec.commandLine().getOut();
    }
}
