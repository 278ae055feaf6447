package io.espalier.computation;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.tree.Tree;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The network as this router sees it at one moment.
 *
 * @param cannotBranch routers, by any of their addresses
 */
record Vantage(IpAddress routerId, TeDatabase database, Set<IpAddress> cannotBranch) {
    /** Empty if the database lacks this router. */
    Optional<Addressing> in(IpFamily family) {
        return database.ownerOf(routerId).map(node -> new Addressing(database, node.name(), family));
    }

    RouteAnswer answer(RouteQuery query) {
        return in(query.targets().get(0).family())
                .map(network -> answer(query, network))
                .orElseGet(() -> new RouteAnswer(Map.of(), Set.copyOf(query.targets())));
    }

    private RouteAnswer answer(RouteQuery query, Addressing network) {
        Map<String, List<LinkId>> kept = network.byLastRouter(query.kept());
        Set<String> ends = new LinkedHashSet<>(kept.keySet());
        query.targets().forEach(target -> network.router(target).ifPresent(ends::add));
        Tree tree = network.request(ends, query.constraints(), query.booked())
                .hopLimit(query.hopLimit())
                .excludeRouters(network.routers(query.avoidRouters()))
                .excludeLinks(network.linksToAvoid(query.avoidLinks()))
                .unbranching(network.routers(cannotBranch))
                .keeping(kept)
                .computeOn(database);
        Map<IpAddress, List<IpAddress>> routes = new HashMap<>();
        Set<IpAddress> unknown = new HashSet<>();
        for (IpAddress target : query.targets()) {
            String router = network.router(target).orElse(null);
            if (router == null) {
                unknown.add(target);
            } else if (!tree.unreached().containsKey(router)) {
                routes.put(target, network.hops(tree.pathTo(router)));
            }
        }
        return new RouteAnswer(routes, unknown);
    }
}
