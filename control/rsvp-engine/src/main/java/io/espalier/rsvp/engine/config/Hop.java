package io.espalier.rsvp.engine.config;

import io.espalier.address.IpAddress;

/** One step of an explicit path. */
public sealed interface Hop {
    static Hop strict(IpAddress address) {
        return new Address(address, false);
    }

    static Hop loose(IpAddress address) {
        return new Address(address, true);
    }

    /** A router, by any of its addresses. Other routers may lie before a loose hop. */
    record Address(IpAddress address, boolean loose) implements Hop {}

    /** One end of an unnumbered link (RFC 3477). */
    record Unnumbered(IpAddress routerId, int interfaceId) implements Hop {}
}
