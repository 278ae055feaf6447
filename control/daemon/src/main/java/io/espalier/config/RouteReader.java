package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.util.Optional;

/** Reads the entries of {@code routes}. */
final class RouteReader {
    /** Below FRR's 20, so that a static route beats an IGP's, as on other routers. */
    private static final int DEFAULT_METRIC = 5;

    private final Interfaces interfaces;
    private final Distinct distinct = new Distinct();

    RouteReader(Interfaces interfaces) {
        this.interfaces = interfaces;
    }

    StaticRoute read(YamlValue value) {
        YamlMapping route = value.mapping("prefix", "via", "interface", "metric");
        YamlValue gateway = route.required("via");
        IpAddress via = Values.unicast(gateway);
        IpPrefix prefix = Values.network(route.required("prefix"));
        if (prefix.address().family() != via.family()) {
            throw gateway.error(via + " and the prefix " + prefix + " are of different IP versions");
        }
        if (interfaces.isOwn(via)) {
            throw gateway.error(via + " is this router's own address; give the neighbour's");
        }
        Optional<InterfaceConfig> named = route.optional("interface").map(interfaces::named);
        InterfaceConfig port = named.or(() -> interfaces.all().stream()
                        .filter(each -> each.reaches(via))
                        .findFirst())
                .orElseThrow(() ->
                        gateway.error(via + " is on no interface's network" + Interfaces.networks(interfaces.all())));
        int metric = route.get("metric", number -> number.integer(1, Integer.MAX_VALUE), DEFAULT_METRIC);
        distinct.claim("a route to " + prefix + " with metric " + metric, route.place());
        return new StaticRoute(prefix, via, port.name(), !port.reaches(via), metric);
    }
}
