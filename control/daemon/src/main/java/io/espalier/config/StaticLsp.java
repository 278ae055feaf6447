package io.espalier.config;

import io.espalier.address.IpAddress;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.Treatment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A forwarding entry that needs no signalling.
 *
 * @param inLabel null for one that starts here, which has a name and traffic instead
 */
public record StaticLsp(
        @Nullable Integer inLabel,
        @Nullable String name,
        List<Match> traffic,
        List<Branch> branches,
        Treatment treatment) {
    /** Where one copy goes. Its labels are outermost first; none pops the incoming one. */
    public sealed interface Branch {}

    /** To a neighbour whose MAC the kernel resolves. */
    public record ToNeighbour(String interfaceName, IpAddress nextHop, List<Integer> labels) implements Branch {}

    /** To a fixed MAC. */
    public record ToMac(String interfaceName, MacAddress mac, List<Integer> labels) implements Branch {}

    /** Out of the tree, to the receivers on an interface. */
    public record Deliver(String interfaceName) implements Branch {}
}
