package io.espalier.rsvp.engine.host;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.Constraints;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Asks for routes from this router that together form a tree. A route is a list of strict hops, without this router.
 *
 * @param targets routers, each by any of its addresses
 * @param hopLimit the most links on the way to a target
 * @param avoidRouters by any of their addresses
 * @param avoidLinks each by the address of either end; both directions are avoided
 * @param kept routes that the same LSP has already; a new one may share their start, but not meet them again
 * @param booked the bits a second that the tunnel has along routes already, and may use again
 */
public record RouteQuery(
        List<IpAddress> targets,
        Constraints constraints,
        int hopLimit,
        Set<IpAddress> avoidRouters,
        Set<IpAddress> avoidLinks,
        List<List<IpAddress>> kept,
        Map<List<IpAddress>, Long> booked) {
    /** A label's TTL could not cross more. */
    public static final int MOST_HOPS = 255;

    /** A route to one router that goes round others, or round links, as a bypass or a detour does. */
    public static RouteQuery around(
            IpAddress target, Constraints constraints, int hopLimit, Set<IpAddress> routers, Set<IpAddress> links) {
        return new RouteQuery(List.of(target), constraints, hopLimit, routers, links, List.of(), Map.of());
    }
}
