package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;
import java.util.List;

/**
 * A router that a tunnel must reach.
 *
 * @param path the hops after the ingress. From its end, or if it is empty, the route goes hop by hop.
 */
public record Leaf(IpAddress to, List<Hop> path) {
    public Leaf {
        path = List.copyOf(path);
    }
}
