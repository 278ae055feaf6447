package io.espalier.rsvp.engine.notification;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.ResvConfirm;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Envelope;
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
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** ResvConf messages. They start at the ingress and follow the tree to the leaves that asked. */
public final class Confirmations implements Extension {
    private final Trees trees;

    /** A leaf asks only until it has its answer. */
    private final Set<SubLsp> confirmed = new HashSet<>();

    public Confirmations(Trees trees) {
        this.trees = trees;
    }

    @Override
    public void addResvObjects(PathState path, List<SubLsp> subLsps, List<RsvpObject> objects) {
        boolean asks = trees.node().options().leafConfirm() && subLsps.stream().noneMatch(confirmed::contains);
        Parts.addIfPresent(objects, Requests.merged(subLsps, ResvConfirm.class, asks, ResvConfirm::new));
    }

    @Override
    public void reserved(ResvState resv) {
        PathState path = resv.outPath().path();
        if (path.upstream().adjacency() == null && !resv.subLsps().isEmpty()) {
            confirm(resv, resv.subLsps(), path.lsp().error(RsvpError.CONFIRMATION));
        }
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        confirmed.remove(subLsp);
    }

    public void receive(RsvpMessage message) {
        ErrorSpec origin = Parts.require(message.objects(), ErrorSpec.class);
        for (Flow flow : Flow.listedIn(message.objects())) {
            List<PathState> paths = new Lookup(trees).paths(flow.lsp(), flow.group());
            if (paths.isEmpty()) {
                trees.node().count(Counter.DROPPED_NO_STATE);
            }
            for (PathState path : paths) {
                List<SubLsp> subLsps = path.subLsps(flow.covers());
                for (SubLsp subLsp : subLsps) {
                    if (subLsp.endsHere() && trees.node().options().leafConfirm() && confirmed.add(subLsp)) {
                        path.lsp().report(LspEvent.Kind.CONFIRMED, subLsp.destination(), null);
                        path.touch();
                    }
                }
                Requests.byResv(subLsps).forEach((resv, leaves) -> confirm(resv, leaves, origin));
            }
        }
    }

    /** RFC 2205 §3.1.9: addressed to the receiver, with Router Alert, so that each router on the way takes it in. */
    private static void confirm(ResvState resv, List<SubLsp> subLsps, ErrorSpec origin) {
        ResvConfirm request = resv.find(ResvConfirm.class);
        OutPath outPath = resv.outPath();
        Neighbor next = outPath.branch().neighbor();
        if (request == null || request.receiver().family() != next.address().family()) {
            return;
        }
        Envelope envelope =
                next.link() == null ? next.direct() : new Envelope(next.localAddress(), request.receiver(), true);
        PathState path = outPath.path();
        List<RsvpObject> head = List.of(
                path.lsp().id().session(), origin, request, path.attributes().style());
        outPath.flow(subLsps)
                .after(MessageType.RESV_CONF, head, next.room())
                .forEach(message -> next.send(envelope, message));
    }
}
