package io.espalier.bindings.netlink;

import java.net.InetAddress;
import java.util.Optional;

/**
 * Something that can be added to the kernel's network configuration. Each one is stored with its owner's protocol
 * number, so that the owner can find its own again after a restart and leave everyone else's alone.
 */
public sealed interface Setting {
    int MAIN_TABLE = 254;

    /** An address on a link. */
    record Address(int linkIndex, InetAddress address, int prefixLength) implements Setting {}

    /**
     * A route.
     *
     * @param gateway none for a route that delivers its destinations to this host
     * @param onLink whether the gateway is on the link although none of the link's addresses says so
     */
    record Route(
            int table,
            InetAddress network,
            int prefixLength,
            Optional<InetAddress> gateway,
            int linkIndex,
            boolean onLink,
            int metric)
            implements Setting {}

    /** A policy rule: packets of one IP protocol that arrive on a link are looked up in another table. */
    record Rule(boolean ipv6, int priority, String linkName, int ipProtocol, int table) implements Setting {}
}
