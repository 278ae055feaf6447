package io.espalier.commit;

import io.espalier.address.IpAddress;
import io.espalier.api.ApiServer;
import io.espalier.api.ApiServer.Request;
import io.espalier.api.Json;
import io.espalier.commit.Commits.Manner;
import io.espalier.config.Units;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.journal.Commit;
import io.espalier.journal.Journal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The API's resources that read or change the configuration. */
public record CommitResources(Commits commits, Journal journal, Commits.Target router) {
    private static final int DEFAULT_HISTORY = 50;
    private static final int LONGEST_HISTORY = 100_000;

    record HistoryView(
            long commit,
            String time,
            String cause,
            String file,
            @Nullable String confirmBy) {
        static HistoryView of(Commit commit) {
            Commit.Trial trial = commit.trial();
            return new HistoryView(
                    commit.number(),
                    Json.time(commit.time()),
                    commit.cause(),
                    commit.config().name(),
                    trial == null ? null : Json.time(trial.until()));
        }
    }

    record ConfigView(long commit, String file, String text) {}

    public Map<String, ApiServer.Handler> handlers() {
        return Map.of(
                "GET /config", this::config,
                "PUT /config", this::apply,
                "GET /history", this::history,
                "POST /confirm", request -> commits.confirm(),
                "POST /rollback", request -> commits.rollback(number(request), manner(request), router),
                "POST /graft", request -> edit("graft", request, (editor, leaf) -> editor.graft(leaf, path(request))),
                "POST /prune", request -> edit("prune", request, LeafEditor::prune));
    }

    private ConfigView config(Request request) {
        Long number = number(request);
        Commit commit = number == null ? commits.current() : commits.numbered(number);
        return new ConfigView(
                commit.number(), commit.config().name(), commit.config().text());
    }

    private Commits.Applied apply(Request request) {
        SourceText text = SourceText.decode(request.parameter("name", "configuration"), request.body());
        return commits.apply(text, manner(request), router);
    }

    private List<HistoryView> history(Request request) {
        return journal.lastCommits(request.count("last", LONGEST_HISTORY).orElse(DEFAULT_HISTORY), HistoryView::of);
    }

    private Commits.Applied edit(String verb, Request request, BiFunction<LeafEditor, IpAddress, SourceText> edit) {
        String tunnel = request.parameter("tunnel", "");
        IpAddress leaf = request.parsed("leaf", IpAddress::parse)
                .orElseThrow(() -> new BadInputException("the parameter 'leaf' is missing"));
        return commits.edit(
                verb + " " + tunnel + " " + leaf,
                text -> edit.apply(new LeafEditor(text, tunnel), leaf),
                manner(request),
                router);
    }

    private static List<String> path(Request request) {
        return request.parsed(
                        "path",
                        hops -> Stream.of(hops.split(",", -1))
                                .map(String::strip)
                                .toList())
                .orElse(List.of());
    }

    private static @Nullable Long number(Request request) {
        return request.number("commit", 1, Integer.MAX_VALUE).orElse(null);
    }

    private static Manner manner(Request request) {
        Duration trial = request.parsed("confirm", Units::time).orElse(null);
        if (trial != null && trial.toSeconds() < 1) {
            throw new BadInputException("confirm: a trial lasts at least 1s");
        }
        return new Manner(request.flag("dry-run"), trial);
    }
}
