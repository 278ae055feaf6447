package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.yaml.YamlMapping;
import io.espalier.config.yaml.YamlValue;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * BFD on one interface, with each RSVP neighbour there.
 *
 * @param multiplier how many packets in a row may be missed
 * @param neighbors those to watch even while no LSP is shared with them
 */
public record BfdConfig(Duration interval, int multiplier, List<IpAddress> neighbors) {
    private static final Duration SHORTEST = Duration.ofMillis(10);
    private static final Duration LONGEST = Duration.ofMinutes(1);
    private static final BfdConfig DEFAULT = new BfdConfig(Duration.ofMillis(50), 3, List.of());
    private static final int MOST_MISSED = 255;

    static Optional<BfdConfig> read(YamlValue value, List<IpPrefix> networks) {
        if (value.isScalar() && !value.flag()) {
            return Optional.empty();
        }
        if (networks.isEmpty()) {
            throw value.error("it needs an address on the interface");
        }
        if (value.isScalar()) {
            return Optional.of(DEFAULT);
        }
        YamlMapping keys = value.mapping("interval", "multiplier", "neighbors");
        return Optional.of(new BfdConfig(
                keys.get("interval", BfdConfig::interval, DEFAULT.interval()),
                keys.get("multiplier", number -> number.integer(1, MOST_MISSED), DEFAULT.multiplier()),
                keys.list("neighbors").stream()
                        .map(each -> neighbor(each, networks))
                        .toList()));
    }

    private static Duration interval(YamlValue value) {
        Duration interval = value.as(Units::time);
        if (interval.compareTo(SHORTEST) < 0 || interval.compareTo(LONGEST) > 0) {
            throw value.error("expected a time from 10ms to 60s");
        }
        return interval;
    }

    private static IpAddress neighbor(YamlValue value, List<IpPrefix> networks) {
        IpAddress address = Values.unicast(value);
        if (networks.stream()
                .noneMatch(own -> own.contains(address) && !own.address().equals(address))) {
            throw value.error(address + " is no neighbour on this interface, which has " + networks);
        }
        return address;
    }
}
