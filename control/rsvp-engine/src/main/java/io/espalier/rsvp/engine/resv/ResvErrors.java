package io.espalier.rsvp.engine.resv;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.List;
import java.util.function.Predicate;

/** Passes errors about reservations towards the leaves (RFC 4875 §11.2). They change no state. */
public final class ResvErrors implements Extension {
    private final Trees trees;

    public ResvErrors(Trees trees) {
        this.trees = trees;
    }

    /** A leaf whose reservation this router gives up is told why, ahead of the PathTear. */
    @Override
    public void refusing(SubLsp subLsp, ErrorSpec error) {
        ResvState resv = subLsp.resv();
        if (resv != null && subLsp.path().lsp().id().isStandard()) {
            send(resv.outPath(), List.of(subLsp), error);
        }
    }

    public void receive(Neighbor from, RsvpMessage message) {
        ErrorSpec error = Parts.require(message.objects(), ErrorSpec.class);
        for (Flow flow : Flow.listedIn(message.objects())) {
            PathState path = new Lookup(trees).path(flow.lsp(), flow.group(), from);
            if (path == null) {
                trees.node().count(Counter.DROPPED_NO_STATE);
                continue;
            }
            Predicate<IpAddress> covered = flow.covers();
            path.subLsps(covered).stream()
                    .filter(SubLsp::endsHere)
                    .forEach(leaf -> path.lsp().report(LspEvent.Kind.NOTIFIED, leaf.destination(), error));
            for (OutPath outPath : path.outPaths()) {
                List<SubLsp> subLsps = outPath.subLsps(covered);
                if (!subLsps.isEmpty()) {
                    send(outPath, subLsps, error);
                }
            }
        }
    }

    static void send(Neighbor to, RsvpHop hop, ErrorSpec error, Style style, Flow flow) {
        flow.after(MessageType.RESV_ERR, List.of(flow.lsp().session(), hop, error, style), to.room())
                .forEach(to::send);
    }

    private static void send(OutPath outPath, List<SubLsp> subLsps, ErrorSpec error) {
        Neighbor next = outPath.branch().neighbor();
        RsvpHop hop = outPath.branch().adjacency().hop(next.handle());
        send(next, hop, error, outPath.path().attributes().style(), outPath.flow(subLsps));
    }
}
