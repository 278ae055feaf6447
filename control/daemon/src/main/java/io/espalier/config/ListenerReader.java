package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.igmp.QuerierSettings;
import io.espalier.igmp.Version;
import io.espalier.rsvp.engine.config.JoinPolicy;
import io.espalier.rsvp.engine.config.Leaf;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads the keys by which receivers join by themselves: {@code igmp}, {@code join-for} and {@code accept-joins}. */
final class ListenerReader {
    private static final int DEFAULT_MAX_JOINS = 1000;
    private static final int MOST_PREFIXES = 1024;

    private ListenerReader() {}

    static Optional<QuerierSettings> querier(YamlMapping port) {
        return port.optional("igmp")
                .filter(value -> !value.isScalar() || value.flag())
                .map(value -> value.isScalar() ? QuerierSettings.DEFAULT : settings(value));
    }

    /** The groups for which the tree of a {@code receive} entry is joined. */
    static List<IpPrefix> joinFor(YamlMapping entry, Interfaces interfaces) {
        List<IpPrefix> groups = prefixes(entry, "join-for", true);
        if (groups.isEmpty()) {
            return groups;
        }
        YamlValue key = entry.required("join-for");
        IpAddress ingress = Values.unicast(entry.required("ingress"));
        if (entry.has("tunnel-id")) {
            throw key.error("only a tree can be joined, and a tree has a 'p2mp-id'");
        }
        if (interfaces.isOwn(ingress)) {
            throw key.error("the ingress " + ingress + " is this router itself");
        }
        if (!interfaces.hasAddressLike(ingress)) {
            throw key.error("the router has no address of the IP version of " + ingress + "; add one to 'loopbacks'");
        }
        if (entry.list("interfaces").stream()
                .allMatch(name -> interfaces.named(name).igmp().isEmpty())) {
            throw key.error("no listener would ever be heard; set 'igmp: true' on one of this entry's interfaces");
        }
        return groups;
    }

    static JoinPolicy policy(YamlMapping tunnel, List<Leaf> leaves, Interfaces interfaces) {
        List<IpPrefix> accepted = prefixes(tunnel, "accept-joins", false);
        int limit = tunnel.get("max-joins", most -> most.integer(1, JoinPolicy.HIGHEST_LIMIT), DEFAULT_MAX_JOINS);
        if (accepted.isEmpty()) {
            return JoinPolicy.NONE;
        }
        YamlValue key = tunnel.required("accept-joins");
        IpAddress first =
                leaves.isEmpty() ? accepted.get(0).address() : leaves.get(0).to();
        if (tunnel.has("tunnel-id")) {
            throw key.error("only a tree can be joined, and a tree has a 'p2mp-id'");
        }
        if (tunnel.get("integrity", YamlValue::flag, false)) {
            throw key.error("with 'integrity', one leaf that asks and fails would cut off all the others");
        }
        if (accepted.stream().anyMatch(prefix -> prefix.address().family() != first.family())) {
            throw key.error("a tunnel's leaves must be all IPv4 or all IPv6; make a tunnel for each");
        }
        if (!interfaces.hasAddressLike(first)) {
            throw key.error("the router has no address of that IP version; add one to 'loopbacks'");
        }
        return new JoinPolicy(accepted, limit);
    }

    private static QuerierSettings settings(YamlValue value) {
        YamlMapping igmp = value.mapping("version", "query-interval");
        return new QuerierSettings(
                igmp.get("version", number -> number.integer(2, 3), 3) == 2 ? Version.V2 : Version.V3,
                igmp.get("query-interval", ListenerReader::interval, QuerierSettings.DEFAULT.interval()));
    }

    private static Duration interval(YamlValue value) {
        Duration interval = value.as(Units::time);
        if (interval.toNanosPart() != 0
                || interval.compareTo(QuerierSettings.SHORTEST_INTERVAL) < 0
                || interval.compareTo(QuerierSettings.LONGEST_INTERVAL) > 0) {
            throw value.error("must be whole seconds, from " + QuerierSettings.SHORTEST_INTERVAL.toSeconds() + " to "
                    + QuerierSettings.LONGEST_INTERVAL.toSeconds());
        }
        return interval;
    }

    private static List<IpPrefix> prefixes(YamlMapping entry, String key, boolean ofGroups) {
        List<YamlValue> values = entry.list(key);
        if (values.size() > MOST_PREFIXES) {
            throw entry.required(key).error("more than the limit of " + MOST_PREFIXES);
        }
        return values.stream().map(value -> prefix(value, ofGroups)).distinct().toList();
    }

    private static IpPrefix prefix(YamlValue value, boolean ofGroups) {
        IpPrefix prefix = Values.network(value);
        boolean multicast = prefix.address().isMulticast()
                && prefix.length() >= (prefix.address().isIpv4() ? 4 : 8);
        if (multicast != ofGroups) {
            throw value.error(prefix
                    + (ofGroups
                            ? " is not within 224.0.0.0/4 or ff00::/8, where the groups are"
                            : " holds groups; give the router IDs of the leaves"));
        }
        return prefix;
    }
}
