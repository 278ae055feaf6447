package io.espalier.forwarding;

import io.espalier.rsvp.engine.host.Route;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which neighbours the fast path has given up on. One counts as down for as long as there is any sign of that. */
final class Reachability {
    /** What shows that a neighbour is down. */
    enum Sign {
        BFD_LOST,
        /** The fast path sends on the backups, and would never go back by itself. */
        ON_BACKUP
    }

    private final Map<Route, Set<Sign>> down = new HashMap<>();
    private final Forwarding.Listener listener;

    Reachability(Forwarding.Listener listener) {
        this.listener = listener;
    }

    void set(Route neighbor, Sign sign, boolean present) {
        boolean wasUp = !down.containsKey(neighbor);
        Set<Sign> signs = down.computeIfAbsent(neighbor, unused -> EnumSet.noneOf(Sign.class));
        if (present) {
            signs.add(sign);
        } else {
            signs.remove(sign);
        }
        if (signs.isEmpty()) {
            down.remove(neighbor);
        }
        if (wasUp != signs.isEmpty()) {
            listener.onNeighbor(neighbor, signs.isEmpty());
        }
    }

    void clear(Sign sign) {
        down().forEach(neighbor -> set(neighbor, sign, false));
    }

    List<Route> down() {
        return List.copyOf(down.keySet());
    }
}
