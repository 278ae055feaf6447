package io.espalier.rsvp.engine.neighbor;

import io.espalier.address.IpAddress;

/** The IP header that a message travels under. */
public record Envelope(IpAddress source, IpAddress destination, boolean routerAlert) {}
