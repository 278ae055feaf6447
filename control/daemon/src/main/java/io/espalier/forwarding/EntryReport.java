package io.espalier.forwarding;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the fast path's table, with what it has counted.
 *
 * @param tree null for a static LSP
 * @param readNs when the counts came, by {@link System#nanoTime}
 */
public record EntryReport(
        @Nullable Integer inLabel,
        @Nullable String name,
        @Nullable TreeId tree,
        Event.TreeCounts counts,
        List<BranchReport> branches,
        long readNs) {
    /** What a branch does with the label. */
    public enum Action {
        PUSH,
        SWAP,
        POP,
        DELIVER,
        LOOK_UP_INNER
    }

    /** One branch. It has a MAC only if it has a next hop that is resolved. */
    public record BranchReport(
            Action action,
            @Nullable String port,
            @Nullable IpAddress nextHop,
            @Nullable MacAddress mac,
            List<Integer> labels,
            Event.BranchCounts counts) {}

    /** Empty if the counts are of another version of the entry. */
    static Optional<EntryReport> of(
            Command.Install entry,
            @Nullable String name,
            @Nullable TreeId tree,
            Event.TreeCounts counts,
            NextHops nextHops) {
        if (counts.branches().size() != entry.branches().size()) {
            return Optional.empty();
        }
        boolean head = entry.key().isHead();
        List<BranchReport> branches = new ArrayList<>();
        for (Branch branch : entry.branches()) {
            Event.BranchCounts sent = counts.branches().get(branches.size());
            if (branch instanceof Branch.Forward forward) {
                Optional<NextHops.NextHop> hop = nextHops.get(forward.nextHop());
                branches.add(new BranchReport(
                        forward.labels().isEmpty() ? Action.POP : head ? Action.PUSH : Action.SWAP,
                        hop.map(NextHops.NextHop::port).orElse(null),
                        hop.map(NextHops.NextHop::address).orElse(null),
                        hop.map(NextHops.NextHop::mac)
                                .filter(mac -> !mac.equals(MacAddress.NONE))
                                .orElse(null),
                        forward.labels(),
                        sent));
            } else if (branch instanceof Branch.Deliver deliver) {
                branches.add(new BranchReport(Action.DELIVER, deliver.port(), null, null, List.of(), sent));
            } else {
                branches.add(new BranchReport(Action.LOOK_UP_INNER, null, null, null, List.of(), sent));
            }
        }
        return Optional.of(new EntryReport(
                head ? null : (int) entry.key().value(), name, tree, counts, branches, System.nanoTime()));
    }
}
