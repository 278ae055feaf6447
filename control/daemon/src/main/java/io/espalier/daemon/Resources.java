package io.espalier.daemon;

import io.espalier.api.ApiServer;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.journal.Journal;
import io.espalier.text.PlainText;
import io.espalier.view.CounterView;
import io.espalier.view.EntryView;
import io.espalier.view.InterfaceView;
import io.espalier.view.LspView;
import io.espalier.view.NeighborView;
import io.espalier.view.StatusView;
import io.espalier.view.TeLinkView;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The API's resources. Each takes its snapshot on the agent's thread, and lays it out on the caller's. */
record Resources(ControlAgent agent, Commits commits, Journal journal, BooleanSupplier started) {
    private static final String DEFAULT_EVENTS = "1000";
    private static final int MOST_EVENTS = 100_000;

    Map<String, ApiServer.Handler> handlers() {
        return Map.of(
                "GET /te",
                        request -> TeLinkView.of(
                                agent.call(router -> router.parts().paths().database())),
                "POST /reoptimize",
                        request -> agent.await(router -> router.parts()
                                .paths()
                                .reoptimize(
                                        request.parameter("tunnel", ""),
                                        request.parameter("force", "").equals("true"))),
                "GET /status",
                        request -> agent.call(router -> StatusView.of(
                                router.parts(), started.getAsBoolean(), commits.number(), journal.problem())),
                "GET /lsp",
                        request ->
                                LspView.of(agent.call(router -> router.parts().lsps())),
                "GET /forwarding",
                        request -> EntryView.of(agent.await(
                                router -> router.parts().forwarding().report())),
                "GET /interfaces", request -> agent.call(router -> InterfaceView.of(router.parts())),
                "GET /neighbors", request -> agent.call(router -> NeighborView.of(router.parts())),
                "GET /counters",
                        request -> agent.call(
                                router -> CounterView.of(router.parts(), journal.lostEvents(), agent.faults())),
                "GET /events", request -> journal.lastEvents(count(request.parameter("last", DEFAULT_EVENTS))),
                "PUT /config",
                        request -> commits.apply(
                                SourceText.decode(request.parameter("name", "configuration"), request.body()), agent));
    }

    private static int count(String text) {
        if (!text.matches("[1-9][0-9]{0,5}") || Integer.parseInt(text) > MOST_EVENTS) {
            throw new BadInputException(
                    "last: expected a whole number from 1 to " + MOST_EVENTS + ", but found " + PlainText.quoted(text));
        }
        return Integer.parseInt(text);
    }
}
