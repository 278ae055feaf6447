package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Treatment;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads what enters trees, and how they treat it. A packet enters at most one tree. */
final class TrafficReader {
    private static final List<IpPrefix> MULTICAST =
            Stream.of("224.0.0.0/4", "ff00::/8").map(IpPrefix::parse).toList();
    private static final List<IpPrefix> LINK_LOCAL =
            Stream.of("224.0.0.0/24", "ff02::/16").map(IpPrefix::parse).toList();
    private static final int HIGHEST_CLASS = 7;

    private final Interfaces interfaces;
    private final Distinct distinct = new Distinct();
    private int count;

    TrafficReader(Interfaces interfaces) {
        this.interfaces = interfaces;
    }

    /** Reads the keys {@code payload}, {@code ttl} and {@code traffic-class}. */
    static Treatment treatment(YamlMapping tree, long policedRate) {
        return new Treatment(
                tree.get("payload", value -> value.choice(Treatment.Payload.class), Treatment.DEFAULT.payload()),
                tree.get("ttl", value -> value.choice(Treatment.TtlMode.class), Treatment.DEFAULT.ttlMode()),
                tree.get("traffic-class", value -> value.integer(0, HIGHEST_CLASS), Treatment.KEEP_CLASS),
                policedRate,
                0);
    }

    /** Reads the key {@code traffic}. */
    List<Match> matches(YamlMapping tree, Treatment treatment) {
        return tree.list("traffic").stream()
                .map(value -> match(value, treatment))
                .toList();
    }

    private Match match(YamlValue value, Treatment treatment) {
        if (++count > Limits.MAX_MATCHES) {
            throw value.error(
                    "the router's trees have more than the limit of " + Limits.MAX_MATCHES + " entries in all");
        }
        YamlMapping entry = value.mapping("interface", "source", "group");
        String port = interfaces.named(entry.required("interface")).name();
        if (treatment.payload() == Treatment.Payload.ETHERNET && !entry.has("group") && !entry.has("source")) {
            distinct.claim("all traffic on " + port, entry.place());
            return new Match.AllFrames(port);
        }
        IpPrefix group = group(entry.required("group"));
        Optional<IpAddress> source = entry.optional("source").map(Values::unicast);
        if (source.filter(address -> address.family() != group.address().family())
                .isPresent()) {
            throw entry.required("source").error(source.get() + " and its group are of different IP versions");
        }
        distinct.claim(
                "traffic on " + port + " from "
                        + source.map(IpAddress::toString).orElse("any source") + " to " + group,
                entry.place());
        return new Match.Multicast(
                port,
                group.address().toInetAddress(),
                group.length(),
                source.map(IpAddress::toInetAddress).orElse(null));
    }

    private static IpPrefix group(YamlValue value) {
        IpPrefix group = Values.network(value);
        if (!within(MULTICAST, group)) {
            throw value.error(value.text() + " is not multicast; groups lie in 224.0.0.0/4 or ff00::/8");
        }
        if (within(LINK_LOCAL, group)) {
            throw value.error(value.text() + " is link-local, and never leaves its network");
        }
        return group;
    }

    private static boolean within(List<IpPrefix> ranges, IpPrefix prefix) {
        return ranges.stream().anyMatch(range -> range.contains(prefix.address()) && range.length() <= prefix.length());
    }
}
