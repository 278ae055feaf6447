package io.espalier.daemon;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.ApiServer;
import io.espalier.commit.CommitResources;
import io.espalier.commit.Commits;
import io.espalier.echo.Prober;
import io.espalier.journal.Journal;
import io.espalier.view.BandwidthView;
import io.espalier.view.BfdView;
import io.espalier.view.BypassView;
import io.espalier.view.CounterView;
import io.espalier.view.GroupView;
import io.espalier.view.InterfaceView;
import io.espalier.view.JoinView;
import io.espalier.view.MessageView;
import io.espalier.view.NeighborView;
import io.espalier.view.RouterParts;
import io.espalier.view.StatusView;
import io.espalier.view.TeLinkView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** The API's resources. Each takes its snapshot on the agent's thread, and lays it out on the caller's. */
record Resources(ControlAgent agent, Commits commits, Journal journal, WebListener web, BooleanSupplier started) {
    private static final int DEFAULT_EVENTS = 1000;
    private static final int DEFAULT_MESSAGES = 10_000;
    private static final int MOST_RECORDS = 100_000;

    Map<String, ApiServer.Handler> handlers() {
        Map<String, ApiServer.Handler> handlers = new HashMap<>();
        handlers.put(
                "GET /status",
                view(router -> StatusView.of(
                        router,
                        started.getAsBoolean(),
                        commits.current().number(),
                        Stream.of(journal.problem(), web.problem())
                                .flatMap(Optional::stream)
                                .toList())));
        handlers.put("GET /interfaces", view(InterfaceView::of));
        handlers.put("GET /bandwidth", view(BandwidthView::of));
        handlers.put("GET /bfd", view(BfdView::of));
        handlers.put("GET /bypasses", view(BypassView::of));
        handlers.put("GET /neighbors", view(NeighborView::of));
        handlers.put("GET /counters", view(router -> CounterView.of(router, journal.lostEvents(), agent.faults())));
        handlers.put(
                "GET /te",
                request -> TeLinkView.of(
                        agent.call(router -> router.parts().paths().database())));
        handlers.put(
                "POST /reoptimize",
                request -> agent.await(router ->
                        router.parts().paths().reoptimize(request.parameter("tunnel", ""), request.flag("force"))));
        handlers.put("POST /ping", new Prober(new AgentIngress(agent)));
        handlers.put(
                "GET /groups",
                request -> GroupView.of(
                        agent.call(router -> router.parts().listeners().memberships())));
        handlers.put(
                "GET /joins",
                view(router -> JoinView.of(
                        router.config(), router.engine().joins(router.nowNs()).status())));
        handlers.put("GET /events", this::events);
        handlers.put("GET /messages", this::messages);
        handlers.putAll(new TreeResources(agent).handlers());
        handlers.putAll(new CommitResources(commits, journal, web).handlers());
        return handlers;
    }

    private ApiServer.Handler view(Function<RouterParts, Object> view) {
        return request -> agent.call(router -> view.apply(router.parts()));
    }

    private List<JsonNode> events(ApiServer.Request request) {
        return journal.eventsAfter(
                request.number("after", 0, Long.MAX_VALUE).orElse(0L),
                request.count("last", MOST_RECORDS).orElse(DEFAULT_EVENTS));
    }

    private List<MessageView> messages(ApiServer.Request request) {
        return journal.lastMessages(request.count("last", MOST_RECORDS).orElse(DEFAULT_MESSAGES)).stream()
                .map(MessageView::of)
                .toList();
    }
}
