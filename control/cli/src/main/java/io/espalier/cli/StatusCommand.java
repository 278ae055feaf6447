package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "status", description = "Tell how the router is. Exits with 0 once both processes are ready.")
final class StatusCommand implements Runnable {
    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        byte[] answer = router.api().getJson("/status");
        JsonNode status = Json.parse(answer);
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(answer, UTF_8));
        } else {
            out.println("Router " + status.path("router-id").asText() + ", configuration commit "
                    + status.path("commit").asLong());
            out.println("  control    " + process(status.path("control"))
                    + (status.path("recovering").asBoolean() ? ", recovering its trees" : ""));
            out.println("  fast path  " + process(status.path("fastpath")));
            status.path("problems").forEach(problem -> out.println("  problem: " + PlainText.of(problem.asText())));
        }
        if (!status.path("ready").asBoolean()) {
            throw new Failure(
                    status.path("fastpath").path("pid").isNull()
                            ? "the fast path is not running; wait for it, or start it with 'espalier fastpath'"
                            : "the router is still starting; try again in a moment");
        }
    }

    private static String process(JsonNode process) {
        return process.path("pid").isNull()
                ? "not running"
                : (process.path("ready").asBoolean() ? "ready" : "starting") + ", pid "
                        + process.path("pid").asLong();
    }
}
