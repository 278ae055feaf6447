package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.te.tree.Objective;
import java.util.List;
import java.util.Set;

/**
 * What a tunnel asks of path computation, beyond the constraints that are signalled.
 *
 * @param excludedRouters each by any of its addresses
 * @param excludedLinks each by the address of either end
 */
public record TreeGoals(
        Objective objective, int hopLimit, Set<IpAddress> excludedRouters, Set<IpAddress> excludedLinks) {

    /** @param computes whether the router has a TE database */
    static TreeGoals read(YamlMapping tunnel, boolean computes) {
        for (String key : List.of("objective", "hop-limit", "exclude")) {
            if (tunnel.has(key) && !computes) {
                throw tunnel.required(key)
                        .keyPlace()
                        .error(key + ": this needs a TE database; add a 'te' section with 'igp' or 'topology'");
            }
        }
        YamlMapping exclude = tunnel.section("exclude", "routers", "links");
        return new TreeGoals(
                tunnel.get("objective", value -> value.choice(Objective.class), Objective.SHORTEST),
                tunnel.get("hop-limit", value -> value.integer(1, PathReader.MAX_HOPS), PathReader.MAX_HOPS),
                Values.unicasts(exclude.list("routers")),
                Values.unicasts(exclude.list("links")));
    }
}
