package io.espalier.shm.command;

import java.util.List;

/** One thing that an entry does with each packet. */
public sealed interface Branch {
    /**
     * Sends a copy to a next hop.
     *
     * @param labels what takes the place of the incoming label, outermost first. None pops it, as for implicit null.
     * @param backups the copies that are sent in its place while its next hop has failed: one for each merge point, with
     *     the bypass's label outside the merge point's. They cannot have backups themselves.
     */
    record Forward(NextHopId nextHop, List<Integer> labels, List<Forward> backups) implements Branch {
        public Forward {
            labels = List.copyOf(labels);
            backups = List.copyOf(backups);
        }

        public Forward(NextHopId nextHop, List<Integer> labels) {
            this(nextHop, labels, List.of());
        }
    }

    /** Pops the last label and sends the payload on a port: IP to its group's MAC address, Ethernet as it is. */
    record Deliver(String port) implements Branch {}

    /**
     * Pops the label and treats what is beneath as if it had arrived so, as at the end of a tunnel that carries other
     * LSPs. It must be the entry's only branch.
     */
    record LookUpInner() implements Branch {}
}
