package io.espalier.igmp;

import java.time.Duration;

/**
 * How the router queries on one interface.
 *
 * @param version of its queries, which must be the oldest that any router on the link speaks (RFC 3376 §7.3.1)
 * @param interval between general queries, in whole seconds
 */
public record QuerierSettings(Version version, Duration interval) {
    public static final QuerierSettings DEFAULT = new QuerierSettings(Version.V3, Duration.ofSeconds(125));
    public static final Duration SHORTEST_INTERVAL = Duration.ofSeconds(2);
    public static final Duration LONGEST_INTERVAL = Duration.ofHours(1);
}
