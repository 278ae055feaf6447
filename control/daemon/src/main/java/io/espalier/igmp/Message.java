package io.espalier.igmp;

import io.espalier.address.IpAddress;
import java.time.Duration;
import java.util.List;

/** An IGMP or MLD message. Those of older versions are put in the terms of the newest (RFC 3376 §7.3.2). */
public sealed interface Message {
    /** Its IP source. */
    IpAddress from();

    Version version();

    /**
     * A question for the hosts of a link.
     *
     * @param group unspecified in a general query
     * @param suppress whether other routers are to leave their timers alone
     * @param robustness zero if it is not given
     * @param interval between general queries; zero if it is not given
     */
    record Query(
            IpAddress from,
            Version version,
            IpAddress group,
            List<IpAddress> sources,
            Duration responseTime,
            boolean suppress,
            int robustness,
            Duration interval)
            implements Message {}

    /** What a host listens to. */
    record Report(IpAddress from, Version version, List<Entry> entries) implements Message {}

    /** A group record. */
    record Entry(Kind kind, IpAddress group, List<IpAddress> sources) {}

    /** The record types, in the order of their numbers from 1. */
    enum Kind {
        IS_INCLUDE,
        IS_EXCLUDE,
        TO_INCLUDE,
        TO_EXCLUDE,
        ALLOW,
        BLOCK
    }
}
