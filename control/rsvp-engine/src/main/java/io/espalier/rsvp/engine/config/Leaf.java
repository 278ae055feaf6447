package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A router that a tunnel must reach.
 *
 * @param path the hops after the ingress. From its end, or if it is empty, the route goes hop by hop.
 * @param obstacle why path computation has no path for it, if so. It is then down, and not signalled. Empty text
 *     says that its path is still being computed, and leaves it pending.
 */
public record Leaf(IpAddress to, List<Hop> path, @Nullable String obstacle) {
    public Leaf {
        path = List.copyOf(path);
    }

    public Leaf(IpAddress to, List<Hop> path) {
        this(to, path, null);
    }

    public static Leaf awaitingPath(IpAddress to) {
        return new Leaf(to, List.of(), "");
    }

    public boolean isAwaitingPath() {
        return obstacle != null && obstacle.isEmpty();
    }
}
