package io.espalier.rsvp.engine.host;

import io.espalier.address.IpAddress;

/**
 * An answer from the routing table.
 *
 * @param nextHop the gateway, or the destination itself if it is on the interface's network
 */
public record Route(String interfaceName, IpAddress nextHop) {}
