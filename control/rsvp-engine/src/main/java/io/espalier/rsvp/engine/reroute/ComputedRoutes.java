package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.node.Node;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Routes that the host computes for a backup. The last answer stands while a new question is out. */
final class ComputedRoutes {
    private final Node node;
    private final Runnable onAnswer;
    private @Nullable RouteQuery query;
    private Map<IpAddress, List<IpAddress>> routes = Map.of();
    private boolean asking;
    private boolean stale;

    ComputedRoutes(Node node, Runnable onAnswer) {
        this.node = node;
        this.onAnswer = onAnswer;
    }

    /** Asks, unless this question has been answered already. */
    void ask(RouteQuery wanted) {
        stale |= !wanted.equals(query);
        query = wanted;
        if (stale && !asking && node.routeQueries().isAvailable()) {
            stale = false;
            asking = true;
            node.routeQueries().ask(wanted, answer -> {
                asking = false;
                routes = answer.routes();
                onAnswer.run();
            });
        }
    }

    /** Has the next {@link #ask} go to the host whatever it asks. */
    void doubt() {
        stale = true;
    }

    boolean isPending() {
        return asking;
    }

    @Nullable
    List<IpAddress> to(IpAddress target) {
        return routes.get(target);
    }
}
