package io.espalier.rsvp.engine;

import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.PathSender;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.replication.Replication;
import io.espalier.rsvp.engine.resv.ResvSender;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Trees;

/** Works through the agenda: from the state that has changed, derives what to send and what to install. */
final class Derivation {
    private final Trees trees;
    private final Placement placement;
    private final ResvSender resvSender;
    private final Replication replication;

    Derivation(Trees trees, Routing routing, Replication replication) {
        this.trees = trees;
        this.placement = new Placement(trees, routing);
        this.resvSender = new ResvSender(trees.node());
        this.replication = replication;
    }

    /** Derives at most {@code limit} Paths and as many LSPs. Paths go first, so that many grafts make one entry. */
    void run(int limit) {
        for (int count = 0; count < limit; count++) {
            PathState path = trees.nextChangedPath();
            if (path == null) {
                break;
            }
            derive(path);
        }
        for (int count = 0; count < limit; count++) {
            Lsp lsp = trees.nextChangedLsp();
            if (lsp == null) {
                break;
            }
            replication.derive(lsp);
        }
    }

    private void derive(PathState path) {
        // The extension that knows any other signalling sends its messages.
        boolean standard = path.lsp().id().isStandard();
        if (path.isDownstreamStale() && !path.isRemoved()) {
            placement.place(path);
            if (standard) {
                PathSender.send(path);
            }
            path.markDownstreamDerived();
        }
        PathErrors.reportRefusals(path);
        path.outPaths().forEach(OutPath::chaseAnswers);
        Inbound previous = path.previous();
        Head head = path.upstream().head();
        if (previous != null && standard) {
            resvSender.send(path, previous);
        } else if (head != null) {
            head.leavesChanged(path);
        }
        trees.extensions().forEach(extension -> extension.derived(path));
    }
}
