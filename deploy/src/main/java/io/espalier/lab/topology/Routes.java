package io.espalier.lab.topology;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** Stands in for an IGP: the way of fewest hops to each router and link, and on a tie the one listed first. */
final class Routes {
    private final Map<String, Node> routers = new HashMap<>();
    private final Map<String, Iterable<Link>> links = new HashMap<>();

    Routes(Network network) {
        for (Node router : network.routers()) {
            routers.put(router.name(), router);
            links.put(router.name(), network.linksOf(router.name()));
        }
    }

    /** The next hop for each prefix that is not on one of the router's own links. */
    Map<IpPrefix, IpAddress> from(Node origin) {
        Map<IpPrefix, IpAddress> routes = new LinkedHashMap<>();
        Set<String> reached = new HashSet<>(Set.of(origin.name()));
        Set<Link> crossed = new HashSet<>();
        Queue<Step> frontier = new ArrayDeque<>();
        for (Link link : linksOf(origin)) {
            crossed.add(link);
            link.attachments().forEach(end -> frontier.add(new Step(end.node(), end)));
        }
        while (!frontier.isEmpty()) {
            Step step = frontier.remove();
            Node router = routers.get(step.node());
            if (router == null || !reached.add(router.name())) {
                continue;
            }
            step.addTo(routes, IpPrefix.host(router.address()));
            for (Link link : linksOf(router)) {
                if (crossed.add(link)) {
                    step.addTo(
                            routes, link.attachments().get(0).addresses().get(0).network());
                    link.attachments().forEach(end -> frontier.add(new Step(end.node(), step.firstHop())));
                }
            }
        }
        return routes;
    }

    private Iterable<Link> linksOf(Node router) {
        return links.getOrDefault(router.name(), Set.of());
    }

    private record Step(String node, Attachment firstHop) {
        void addTo(Map<IpPrefix, IpAddress> routes, IpPrefix prefix) {
            firstHop.address(prefix.address().family()).ifPresent(via -> routes.put(prefix, via.address()));
        }
    }
}
