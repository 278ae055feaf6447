package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.espalier.api.ApiClient;
import io.espalier.api.Json;
import io.espalier.api.Query;
import io.espalier.text.PlainText;
import java.io.PrintWriter;
import java.util.List;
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
    private static final int MOST_TREES = 100;

    /** What can be shown. The constants are the words on the command line, and the API's resources. */
    enum View {
        lsp,
        forwarding,
        interfaces,
        bandwidth,
        neighbors,
        bfd,
        bypasses,
        te,
        groups,
        joins,
        counters,
        events,
        config
    }

    @Parameters(index = "0", paramLabel = "VIEW", description = "One of ${COMPLETION-CANDIDATES}.")
    private View view;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NAME",
            description = "For lsp and forwarding: only the tunnel of this name. Its tree is drawn.")
    private @Nullable String name;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(names = "--down", description = "For lsp: only those with a leaf that is not up.")
    private boolean down;

    @Option(
            names = "--all",
            description = "For lsp and forwarding: do not end the table after " + MOST_TREES + " trees.")
    private boolean all;

    @Option(
            names = "--last",
            paramLabel = "N",
            description = "For events: how many of the newest to show (default 1000, or 10 with --follow).")
    private @Nullable Integer last;

    @Option(
            names = {"-f", "--follow"},
            description = "For events: go on printing them as they happen, a line each.")
    private boolean follow;

    @Option(
            names = "--commit",
            paramLabel = "N",
            description = "For config: an earlier one, by its number in 'espalier history'.")
    private @Nullable Long commit;

    @Mixin
    private RouterOption router;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        onlyFor("a NAME", name != null, View.lsp, View.forwarding);
        onlyFor("--all", all, View.lsp, View.forwarding);
        onlyFor("--down", down, View.lsp);
        onlyFor("--last", last != null, View.events);
        onlyFor("--follow", follow, View.events);
        onlyFor("--commit", commit != null, View.config);
        PrintWriter out = spec.commandLine().getOut();
        ApiClient api = router.api();
        if (follow) {
            new EventFollower(api, out, json).follow(last);
            return;
        }
        boolean cut = !json && !all && (view == View.lsp || view == View.forwarding);
        Query query = new Query("/" + view)
                .with("name", name)
                .with("down", down)
                .with("last", last)
                .with("commit", commit)
                .with("limit", cut ? MOST_TREES + 1 : null);
        byte[] answer = api.getJson(query.target());
        if (json) {
            out.println(new String(answer, UTF_8));
            return;
        }
        JsonNode content = Json.parse(answer);
        boolean more = cut && content instanceof ArrayNode trees && trees.remove(MOST_TREES) != null;
        print(content, api, out);
        if (more) {
            out.println("These are the first " + MOST_TREES + ". Give a NAME to see one, or --all.");
        }
        out.flush();
    }

    private void print(JsonNode content, ApiClient api, PrintWriter out) {
        if (view == View.config) {
            content.path("text").asText().lines().forEach(line -> out.print(PlainText.keepingTabs(line) + '\n'));
        } else if (content.isEmpty()) {
            out.println("Nothing to show.");
        } else if (view == View.lsp && name != null) {
            JsonNode entries = api.get(new Query("/forwarding")
                    .with("name", name)
                    .with("rates", true)
                    .target());
            content.forEach(lsp -> LspDrawing.of(lsp, entries).forEach(line -> out.print(line + '\n')));
        } else {
            layout().apply(content).print(out);
        }
    }

    private Function<JsonNode, Table> layout() {
        return switch (view) {
            case lsp -> Tables::lsps;
            case forwarding -> Tables::forwarding;
            case interfaces -> Tables::interfaces;
            case bandwidth -> Tables::bandwidth;
            case neighbors -> Tables::neighbors;
            case te -> Tables::teLinks;
            case bfd -> Tables::bfd;
            case bypasses -> Tables::bypasses;
            case groups -> Tables::groups;
            case joins -> Tables::joins;
            case counters -> Tables::counters;
            case events -> Tables::events;
            case config -> throw new IllegalStateException("the configuration is no table");
        };
    }

    private void onlyFor(String what, boolean given, View... views) {
        if (given && !List.of(views).contains(view)) {
            throw new ParameterException(spec.commandLine(), "'show " + view + "' does not take " + what);
        }
    }
}
