package io.espalier.shm.command;

import java.util.List;

/**
 * A request to the fast path. Commands take effect in order, each whole or not at all, and repeating one changes
 * nothing. Each gets exactly one answer.
 */
public sealed interface Command {
    /**
     * Opens a port and makes its host interface, or changes the port of that name. A port status comes before the
     * answer. A change of device or tuning, or of a NIC's MTU, interrupts that port.
     */
    record OpenPort(PortSpec port) implements Command {}

    /** Closes a port with its sub-interfaces. Branches that lead to it stay, and count drops until it is back. */
    record ClosePort(String name) implements Command {}

    /**
     * Adds or changes a next hop, for all branches that name it at once. Its port need not be open.
     *
     * @param mac {@link MacAddress#NONE} while unresolved
     */
    record SetNextHop(NextHopId id, String port, MacAddress mac) implements Command {}

    /** Removes a next hop. Branches that still name it see it as unresolved. */
    record RemoveNextHop(NextHopId id) implements Command {}

    /**
     * Adds an entry or replaces the whole of it. Its next hops must have been set. The counts of the entry, and of
     * each branch that stays, carry on. With no branches, packets are counted and dropped.
     */
    record Install(TreeKey key, List<Branch> branches, Treatment treatment) implements Command {
        public Install {
            branches = List.copyOf(branches);
        }

        public Install(TreeKey key, List<Branch> branches) {
            this(key, branches, Treatment.DEFAULT);
        }
    }

    /** Removes an entry, if there is one. */
    record Remove(TreeKey key) implements Command {}

    /** Steers traffic into a tree that starts here. Neither the port nor the tree need exist yet. */
    record SetMatch(Match match, TreeKey head) implements Command {}

    /** Removes a match, if there is one. */
    record RemoveMatch(Match match) implements Command {}

    /** Removes each port, next hop, entry and match that has not been set since this connection began. */
    record Sweep() implements Command {}

    /** Asks for an entry's counts, which are the answer. */
    record ReadTree(TreeKey key) implements Command {}
}
