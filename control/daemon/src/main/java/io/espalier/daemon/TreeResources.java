package io.espalier.daemon;

import static io.espalier.text.PlainText.quoted;

import io.espalier.api.ApiServer;
import io.espalier.api.ApiServer.Request;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Suggestion;
import io.espalier.forwarding.EntryReport;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspHandle;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.view.EntryView;
import io.espalier.view.LspView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The API's two resources that grow with the number of trees. Both can be narrowed to a name, and cut off. */
record TreeResources(ControlAgent agent) {
    /** How many LSPs are described before signalling gets its turn again. */
    private static final int SLICE = 128;

    private static final Duration RATE_WINDOW = Duration.ofMillis(100);
    private static final Comparator<TreeId> TREE_ORDER = Comparator.comparing(TreeId::ingress)
            .thenComparing(TreeId::pointToPoint)
            .thenComparingLong(TreeId::id);

    Map<String, ApiServer.Handler> handlers() {
        return Map.of("GET /lsp", this::lsps, "GET /forwarding", this::entries);
    }

    private List<LspView> lsps(Request request) {
        List<LspHandle> handles =
                named(request)
                        .orElseGet(() -> agent.call(router -> router.parts().lspHandles()))
                        .stream()
                        .sorted(Comparator.comparing(LspHandle::tree, TREE_ORDER))
                        .toList();
        boolean onlyDown = request.flag("down");
        int limit = limit(request);
        List<LspView> views = new ArrayList<>();
        for (int at = 0; at < handles.size() && views.size() < limit; at += SLICE) {
            List<LspHandle> slice = handles.subList(at, Math.min(handles.size(), at + SLICE));
            agent
                    .call(router -> slice.stream()
                            .filter(handle -> !onlyDown || !handle.isSurelyUp().getAsBoolean())
                            .map(handle -> handle.status().get())
                            .toList())
                    .stream()
                    .filter(lsp -> !onlyDown || lacksALeaf(lsp))
                    .limit((long) limit - views.size())
                    .map(LspView::of)
                    .forEach(views::add);
        }
        return views;
    }

    private List<EntryView> entries(Request request) {
        Set<TreeId> trees = named(request)
                .map(handles -> handles.stream().map(LspHandle::tree).collect(Collectors.toSet()))
                .orElse(null);
        int limit = limit(request);
        List<EntryReport> first = report(trees, limit);
        if (!request.flag("rates")) {
            return EntryView.of(first);
        }
        LockSupport.parkNanos(RATE_WINDOW.toNanos());
        return EntryView.withRates(first, report(trees, limit));
    }

    private List<EntryReport> report(@Nullable Set<TreeId> trees, int limit) {
        return agent.await(router -> router.parts().forwarding().report(trees, limit));
    }

    /** The LSPs of the name that the request gives, if it gives one. */
    private Optional<List<LspHandle>> named(Request request) {
        return request.parsed("name", name -> name).map(name -> {
            List<LspHandle> all = agent.call(router -> router.parts().lspHandles());
            List<LspHandle> found =
                    all.stream().filter(handle -> handle.name().equals(name)).toList();
            if (found.isEmpty()) {
                List<String> names =
                        all.stream().map(LspHandle::name).distinct().toList();
                throw new BadInputException(
                        "no LSP here is called " + quoted(name) + "; " + Suggestion.among(names, name));
            }
            return found;
        });
    }

    private static int limit(Request request) {
        return request.count("limit", Integer.MAX_VALUE).orElse(Integer.MAX_VALUE);
    }

    private static boolean lacksALeaf(LspStatus lsp) {
        return lsp.leaves().stream().anyMatch(leaf -> leaf.state() != LeafStatus.State.UP);
    }
}
