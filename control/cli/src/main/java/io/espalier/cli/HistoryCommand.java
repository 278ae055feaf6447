package io.espalier.cli;

import io.espalier.api.Json;
import io.espalier.api.Query;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "history", description = "List the configuration commits, oldest first.")
final class HistoryCommand implements Runnable {
    @Option(names = "--last", paramLabel = "N", description = "How many of the newest to list (default 50).")
    private @Nullable Integer last;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        byte[] answer =
                router.api().getJson(new Query("/history").with("last", last).target());
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(answer, StandardCharsets.UTF_8));
        } else {
            Tables.history(Json.parse(answer)).print(out);
        }
    }
}
