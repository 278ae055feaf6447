package io.espalier.view;

import io.espalier.config.RouterConfig;
import io.espalier.journal.Commit;
import io.espalier.journal.Event;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.shm.event.Event.Connected;
import io.espalier.shm.event.Event.Disconnected;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What happens to a router, put into the journal's words. */
public final class Events {
    private Events() {}

    public static Event of(LspEvent event) {
        Map<String, Object> details = new HashMap<>();
        details.put("name", event.name());
        details.put("ingress", event.tree().ingress());
        details.put(
                event.tree().pointToPoint() ? "tunnel-id" : "p2mp-id",
                event.tree().id());
        details.put("lsp-id", event.lspId());
        String text = event.name() + " (LSP " + event.lspId() + " from "
                + event.tree().ingress() + "): ";
        if (event.leaf() != null) {
            details.put("leaf", event.leaf());
            text += "leaf " + event.leaf() + " ";
        }
        text += words(event.kind());
        Failure failure = event.failure();
        if (failure != null) {
            details.put(
                    "error", new LspView.Fault(failure.code(), failure.value(), failure.text(), failure.reporter()));
            text += ": " + failure.text() + ", says " + failure.reporter();
        }
        return Event.now(Words.of(event.kind()), text, details);
    }

    public static Event of(Commit commit, RouterConfig config) {
        return Event.now(
                "commit",
                "commit " + commit.number() + " (" + commit.cause() + ") from "
                        + commit.config().name() + ": " + config.summary(),
                Map.of("commit", commit.number(), "file", commit.config().name()));
    }

    /** Empty for news that is not worth keeping. */
    public static Optional<Event> of(io.espalier.shm.event.Event news) {
        if (news instanceof Connected connected) {
            String which = connected.fresh() ? "a new" : "the running";
            return Optional.of(Event.now(
                    "fastpath-up",
                    "connected to " + which + " fast path, pid " + connected.pid(),
                    Map.of("pid", connected.pid())));
        }
        return news instanceof Disconnected
                ? Optional.of(Event.now("fastpath-down", "the fast path has ended", Map.of()))
                : Optional.empty();
    }

    public static Event ofNeighbor(Route neighbor, boolean up) {
        String state = up ? "up" : "down";
        return Event.now(
                "neighbor-" + state,
                neighbor.nextHop() + " on " + neighbor.interfaceName() + " is " + state,
                Map.of("interface", neighbor.interfaceName(), "address", neighbor.nextHop()));
    }

    public static Event ofLink(String name, boolean up) {
        String state = up ? "up" : "down";
        return Event.now("interface-" + state, name + " is " + state, Map.of("interface", name));
    }

    private static String words(LspEvent.Kind kind) {
        return switch (kind) {
            case LSP_CREATED -> "created";
            case LSP_REMOVED -> "removed";
            case SWITCHED -> "now carries the tunnel's traffic";
            case LEAF_UP -> "is up";
            case LEAF_DOWN -> "is down";
            case LEAF_PRUNED -> "is pruned";
            default -> Words.of(kind).replace('-', ' ');
        };
    }
}
