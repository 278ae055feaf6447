package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.text.PlainText;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "reoptimize", description = "Move tunnels to better trees, where there are any, by make-before-break.")
final class ReoptimizeCommand implements Runnable {
    @Parameters(paramLabel = "TUNNEL", arity = "0..1", description = "The tunnel's name. Left out, every tunnel.")
    private @Nullable String tunnel;

    @Option(
            names = "--force",
            description = "Signal a new LSP even without a gain, which has loose hops expanded afresh.")
    private boolean force;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        byte[] answer = router.api().reoptimize(tunnel == null ? "" : tunnel, force);
        PrintWriter out = spec.commandLine().getOut();
        JsonNode tunnels = Json.parse(answer);
        if (json) {
            out.println(new String(answer, UTF_8));
        } else if (tunnels.isEmpty()) {
            out.println("No tunnel starts here.");
        } else {
            tunnels.forEach(each -> out.println(PlainText.of(each.path("name").asText() + ": " + inWords(each))));
        }
    }

    private static String inWords(JsonNode result) {
        boolean moving = result.path("moving").asBoolean();
        if (!result.hasNonNull("cost")) {
            return moving ? "moving to a new LSP" : "has no computed tree; --force signals it afresh";
        }
        return moving
                ? "moving from a tree that costs " + result.path("cost-before") + " to one that costs "
                        + result.path("cost")
                : "stays; no tree is better than this one, which costs " + result.path("cost");
    }
}
