package io.espalier.lab.topology;

import io.espalier.address.IpAddress;

/**
 * A router or a host.
 *
 * @param address a router's ID, or a host's address on its first link
 */
public record Node(String name, boolean router, IpAddress address) {}
