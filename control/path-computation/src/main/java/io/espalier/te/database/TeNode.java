package io.espalier.te.database;

import io.espalier.address.IpAddress;
import java.util.List;

/**
 * A router.
 *
 * @param name what no other router of the database is called. It may hold any character.
 * @param addresses the router's ID first, then any others that belong to none of its links
 * @param canBranch whether it can make a second copy of a packet, for another link or for itself as a leaf
 */
public record TeNode(String name, List<IpAddress> addresses, boolean canBranch) {
    public TeNode {
        addresses = List.copyOf(addresses);
    }

    /** A router that can branch, and has no address. */
    public static TeNode named(String name) {
        return new TeNode(name, List.of(), true);
    }
}
