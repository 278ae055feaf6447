package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import java.io.PrintWriter;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "show", description = "Show the router's state, as a table or as JSON.")
final class ShowCommand implements Runnable {
    /** What can be shown. The constants are the words on the command line, and the API's resources. */
    enum View {
        lsp,
        forwarding,
        interfaces,
        neighbors,
        te,
        counters,
        events
    }

    @Parameters(paramLabel = "VIEW", description = "One of ${COMPLETION-CANDIDATES}.")
    private View view;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(
            names = "--last",
            paramLabel = "N",
            description = "For events: how many of the newest to show (default 1000).")
    private @Nullable Integer last;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        if (last != null && view != View.events) {
            throw new ParameterException(spec.commandLine(), "--last is only for 'show events'");
        }
        byte[] answer = router.api().getJson("/" + view + (last == null ? "" : "?last=" + last));
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(answer, UTF_8));
            return;
        }
        Function<JsonNode, Table> layout = switch (view) {
            case lsp -> Tables::lsps;
            case forwarding -> Tables::forwarding;
            case interfaces -> Tables::interfaces;
            case neighbors -> Tables::neighbors;
            case te -> Tables::teLinks;
            case counters -> Tables::counters;
            case events -> Tables::events;
        };
        Table table = layout.apply(Json.parse(answer));
        if (table.isEmpty()) {
            out.println("Nothing to show.");
        } else {
            table.print(out);
        }
    }
}
