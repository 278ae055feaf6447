package io.espalier.rsvp.engine.node;

import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The questions that the host's path computation has yet to answer. */
public final class RouteQueries {
    private final Host host;
    private final Map<Long, Consumer<RouteAnswer>> waiting = new HashMap<>();
    private final List<Runnable> watchers = new ArrayList<>();
    private long lastId;

    RouteQueries(Host host) {
        this.host = host;
    }

    /** Whether the router has a TE database. Nothing may be asked without one. */
    public boolean isAvailable() {
        return host.computesRoutes();
    }

    /** The answer comes exactly once, and never during this call. */
    public void ask(RouteQuery query, Consumer<RouteAnswer> onAnswer) {
        waiting.put(++lastId, onAnswer);
        host.computeRoutes(lastId, query);
    }

    /** Runs the watcher whenever the same question may get another answer. */
    public void watch(Runnable watcher) {
        watchers.add(watcher);
    }

    public void answered(long id, RouteAnswer answer) {
        Consumer<RouteAnswer> asker = waiting.remove(id);
        if (asker != null) {
            asker.accept(answer);
        }
    }

    public void databaseChanged() {
        watchers.forEach(Runnable::run);
    }
}
