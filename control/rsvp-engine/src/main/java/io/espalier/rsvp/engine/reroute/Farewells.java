package io.espalier.rsvp.engine.reroute;

import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The PathTears that a repair owes to the next hop that it has left. That router keeps a protected LSP, and its bookings,
 * until they time out. A tear waits for the hop to be mended, and for the merge point to have the backup.
 */
final class Farewells extends Timer {
    private static final long LOOK_NS = Duration.ofSeconds(1).toNanos();

    private final Node node;
    private final Lookup lookup;
    private final List<Owed> owed = new ArrayList<>();

    private record Owed(Transmission path, LspId lsp, SubGroup group, List<SubLsp> subLsps, long uselessAtNs) {}

    Farewells(Trees trees) {
        this.node = trees.node();
        this.lookup = new Lookup(trees);
    }

    /** Stops a branch's Path messages. A PathTear now might overtake their backups. */
    void leave(Branch branch) {
        long uselessAtNs =
                node.nowNs() + HeardState.lifetimeNs(node.options().refresh().toNanos());
        for (OutPath outPath : branch.outPaths()) {
            Transmission path = outPath.abandon();
            if (path != null) {
                owed.add(new Owed(
                        path, branch.signalledAs(), outPath.group(), List.copyOf(outPath.subLsps()), uselessAtNs));
                node.timers().setNoLaterThan(this, LOOK_NS);
            }
        }
    }

    @Override
    protected void expire() {
        owed.removeIf(each -> node.nowNs() >= each.uselessAtNs() || pay(each));
        if (!owed.isEmpty()) {
            node.timers().set(this, LOOK_NS);
        }
    }

    private boolean pay(Owed tear) {
        Neighbor next = tear.path().neighbor();
        if (!next.isAlive() || tear.subLsps().stream().anyMatch(Farewells::awaitsMergePoint)) {
            return false;
        }
        boolean signalledAgain = lookup.outPaths(tear.lsp(), tear.group()).stream()
                .anyMatch(outPath -> outPath.branch().neighbor().equals(next));
        if (!signalledAgain) {
            next.send(tear.path().envelope(), Echoes.tear(tear.path().message(), List.of()));
        }
        return true;
    }

    private static boolean awaitsMergePoint(SubLsp subLsp) {
        ResvState resv = subLsp.resv();
        return resv != null && resv.isPresumed();
    }
}
