package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;

/**
 * A route for the kernel's main table.
 *
 * @param onLink whether the gateway is on the interface although none of its networks holds it
 */
public record StaticRoute(IpPrefix prefix, IpAddress via, String interfaceName, boolean onLink, int metric) {}
