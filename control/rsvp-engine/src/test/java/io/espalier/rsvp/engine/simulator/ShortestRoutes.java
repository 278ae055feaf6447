package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Path computation for simulated routers: the fewest hops that keep off what the query avoids. */
final class ShortestRoutes {
    private ShortestRoutes() {}

    static RouteAnswer answer(Network network, Router from, RouteQuery query) {
        IpFamily family = query.targets().get(0).family();
        Map<Router, List<IpAddress>> ways = new HashMap<>(Map.of(from, List.of()));
        Deque<Router> open = new ArrayDeque<>(List.of(from));
        for (List<IpAddress> kept : query.kept()) {
            for (int hops = 1; hops <= kept.size(); hops++) {
                Router router = network.owner(kept.get(hops - 1));
                if (ways.putIfAbsent(router, kept.subList(0, hops)) == null) {
                    open.add(router);
                }
            }
        }
        Set<Router> avoided = query.avoidRouters().stream().map(network::owner).collect(Collectors.toSet());
        while (!open.isEmpty()) {
            Router router = open.remove();
            for (Port own : router.ports()) {
                for (Port far : isUsable(own.wire(), family, query) ? own.wire().ports() : List.<Port>of()) {
                    Router next = far.router();
                    if (next.isRouting()
                            && !avoided.contains(next)
                            && !ways.containsKey(next)
                            && ways.get(router).size() < query.hopLimit()) {
                        ways.put(
                                next,
                                Stream.concat(ways.get(router).stream(), Stream.of(far.address(family)))
                                        .toList());
                        open.add(next);
                    }
                }
            }
        }
        Map<IpAddress, List<IpAddress>> routes = new HashMap<>();
        query.targets().forEach(target -> routes.computeIfAbsent(target, key -> ways.get(network.owner(key))));
        // The database lacks unnumbered links, and what lies only behind them.
        return new RouteAnswer(
                routes,
                query.targets().stream()
                        .filter(target -> !routes.containsKey(target))
                        .collect(Collectors.toSet()));
    }

    private static boolean isUsable(Wire wire, IpFamily family, RouteQuery query) {
        return wire.isUp()
                && wire.ports().stream()
                        .noneMatch(port -> port.config().unnumbered() != null
                                || query.avoidLinks().contains(port.address(family)));
    }
}
