package io.espalier.rsvp.engine.notification;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Notify messages, which go by IP routing from the router that finds a failure to those that asked to hear of it. */
public final class Notifications implements Extension {
    private final Trees trees;
    private final Neighbors neighbors;
    private final Lookup lookup;

    public Notifications(Trees trees, Neighbors neighbors) {
        this.trees = trees;
        this.neighbors = neighbors;
        this.lookup = new Lookup(trees);
    }

    /** Only the router that changed the sub-group fields can change them back, so it asks in the other's place. */
    @Override
    public List<RsvpObject> pathObjects(PathState path, SubGroup outgoing, List<RsvpObject> objects) {
        if (Parts.find(objects, NotifyRequest.class) == null || outgoing.equals(path.group())) {
            return objects;
        }
        RsvpObject own = new NotifyRequest(outgoing.originator());
        return objects.stream()
                .map(object -> object instanceof NotifyRequest ? own : object)
                .toList();
    }

    @Override
    public void addResvObjects(PathState path, List<SubLsp> subLsps, List<RsvpObject> objects) {
        Parts.addIfPresent(
                objects,
                Requests.merged(
                        subLsps, NotifyRequest.class, trees.node().options().leafNotify(), NotifyRequest::new));
    }

    @Override
    public boolean intercepts(PathFault fault) {
        // A re-merge is for a router on the way to mend, and would only make the ingress withdraw the leaf.
        if (fault.from() == null && !fault.error().error().equals(RsvpError.RE_MERGE_DETECTED)) {
            notifyUpstream(fault);
        }
        return false;
    }

    @Override
    public void refusing(SubLsp subLsp, ErrorSpec error) {
        ResvState resv = subLsp.resv();
        if (resv != null) {
            notifyDownstream(resv, List.of(subLsp), error);
        }
    }

    /** RFC 3473 §4.3.1: one message may be about several sessions, in both directions. */
    public void receive(RsvpMessage message) {
        ErrorSpec error = Parts.require(message.objects(), ErrorSpec.class);
        List<PathSubject> upstream = new ArrayList<>();
        List<Flow> downstream = new ArrayList<>();
        for (List<RsvpObject> session : Parts.bySession(message.objects())) {
            if (Parts.find(session, SenderTemplate.class) != null) {
                upstream.add(PathSubject.of(session));
            } else {
                downstream.addAll(Flow.listedIn(session));
            }
        }
        boolean known = false;
        for (PathSubject subject : upstream) {
            for (OutPath outPath : lookup.outPaths(subject.lsp(), subject.group())) {
                known |= fromDownstream(outPath, outPath.subLsps(subject.covers()), error);
            }
        }
        for (Flow flow : downstream) {
            for (PathState path : lookup.paths(flow.lsp(), flow.group())) {
                known |= fromUpstream(path.subLsps(flow.covers()), error);
            }
        }
        if (!known) {
            trees.node().count(Counter.DROPPED_NO_STATE);
        }
    }

    private boolean fromDownstream(OutPath outPath, List<SubLsp> subLsps, ErrorSpec error) {
        PathState path = outPath.path();
        if (subLsps.isEmpty() || path.attributes().find(NotifyRequest.class) == null) {
            return false;
        }
        PathFault fault = new PathFault(path, subLsps, error, Map.of(), List.of(), outPath.branch(), List.of());
        Head head = path.upstream().head();
        if (head == null) {
            notifyUpstream(fault);
        } else if (!fault.isNotice()) {
            // A notice is left to its PathErr, so that it is acted on once.
            subLsps.forEach(subLsp -> path.lsp().report(LspEvent.Kind.NOTIFIED, subLsp.destination(), error));
            head.faulted(fault);
        }
        return true;
    }

    private boolean fromUpstream(List<SubLsp> subLsps, ErrorSpec error) {
        for (SubLsp subLsp : subLsps) {
            if (subLsp.endsHere()) {
                subLsp.path().lsp().report(LspEvent.Kind.NOTIFIED, subLsp.destination(), error);
            }
        }
        Requests.byResv(subLsps).forEach((resv, leaves) -> notifyDownstream(resv, leaves, error));
        return !subLsps.isEmpty();
    }

    private void notifyUpstream(PathFault fault) {
        Neighbor to = asker(fault.path().attributes().find(NotifyRequest.class));
        if (to != null) {
            PathSubject subject = fault.subject();
            subject.after(
                            MessageType.NOTIFY,
                            List.of(fault.error(), subject.lsp().session()),
                            List.of(),
                            to.room())
                    .forEach(to::send);
        }
    }

    private void notifyDownstream(ResvState resv, List<SubLsp> subLsps, ErrorSpec error) {
        Neighbor to = asker(resv.find(NotifyRequest.class));
        if (to != null) {
            Flow flow = resv.outPath().flow(subLsps);
            flow.after(MessageType.NOTIFY, List.of(error, flow.lsp().session()), to.room())
                    .forEach(to::send);
        }
    }

    private @Nullable Neighbor asker(@Nullable NotifyRequest request) {
        return request == null ? null : neighbors.distant(request.notifyNode());
    }
}
