package io.espalier.shm.command;

import java.nio.ByteBuffer;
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
     * @param mac {@link MacAddress#NONE} while unresolved, which keeps any address that it has on this port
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

    /**
     * Says whether branches that deliver IP on a port are to deliver this traffic there. Filters rank as matches do, and
     * what fits none is delivered. The port need not exist yet.
     */
    record SetFilter(Match.Multicast traffic, boolean deliver) implements Command {}

    /** Removes a filter, if there is one. */
    record RemoveFilter(Match.Multicast traffic) implements Command {}

    /** Removes each port, next hop, entry, match, filter and BFD session that has not been set since this connection began. */
    record Sweep() implements Command {}

    /** Asks for an entry's counts, which are the answer. */
    record ReadTree(TreeKey key) implements Command {}

    /**
     * Moves every branch that has backups for this next hop to them, or back. The fast path moves them there by itself when
     * the port loses its link or BFD loses the neighbour, but never back while any such branch is left. Going back is
     * refused while the next hop is still down.
     */
    record SwitchNextHop(NextHopId id, boolean toBackup) implements Command {}

    /** Starts the BFD session of a next hop that has been set. With the same addresses, the one that runs stays up. */
    record SetBfd(BfdSpec session) implements Command {}

    /** Ends a next hop's BFD session, if it has one, and tells the peer that this is no failure. */
    record RemoveBfd(NextHopId nextHop) implements Command {}

    /**
     * Asks for a page of the next hops and entries, whichever control process set them. Reading does not save them from
     * a sweep.
     *
     * @param position zero for the first page
     */
    record ReadTable(long position) implements Command {}

    /**
     * Sends one IP packet to a next hop, as for a Path message through a bypass or an LSP ping. Unlike other commands,
     * repeating it does something.
     *
     * @param labels outermost first; there may be none
     * @param ttl of the labels
     * @param ip from its position to its limit
     */
    record Send(NextHopId nextHop, List<Integer> labels, int ttl, ByteBuffer ip) implements Command {
        public Send {
            labels = List.copyOf(labels);
        }
    }
}
