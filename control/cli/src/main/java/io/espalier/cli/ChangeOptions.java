package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Query;
import io.espalier.text.PlainText;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command that changes the configuration takes, and how it tells of the result. */
final class ChangeOptions {
    private static final int MOST_LINES = 200;

    @Option(names = "--dry-run", description = "Show the difference, and change nothing.")
    private boolean dryRun;

    @Option(
            names = "--confirm",
            paramLabel = "TIME",
            description = "Undo the change after TIME, such as 5m, unless 'espalier confirm' keeps it.")
    private @Nullable String trial;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    Query on(String resource) {
        return new Query(resource).with("dry-run", dryRun).with("confirm", trial);
    }

    void print(JsonNode result) {
        PrintWriter out = spec.commandLine().getOut();
        JsonNode lines = result.path("difference");
        int shown = dryRun ? lines.size() : Math.min(lines.size(), MOST_LINES);
        for (int index = 0; index < shown; index++) {
            out.print(PlainText.of(lines.path(index).asText()) + '\n');
        }
        if (shown < lines.size()) {
            out.println("... and " + (lines.size() - shown) + " more lines");
        }
        long commit = result.path("commit").asLong();
        if (!result.path("changed").asBoolean()) {
            out.println("Nothing to change; this is commit " + commit + ".");
        } else if (dryRun) {
            out.println("Valid, and not applied; this is still commit " + commit + ".");
        } else {
            out.println("Applied as commit " + commit + ".");
        }
        if (result.hasNonNull("confirm-by")) {
            out.println(
                    "It is undone at " + result.path("confirm-by").asText() + ", unless you run 'espalier confirm'.");
        }
    }
}
