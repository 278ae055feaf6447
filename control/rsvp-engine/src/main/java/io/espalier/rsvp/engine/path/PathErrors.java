package io.espalier.rsvp.engine.path;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Refusal;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Passes errors and notices towards the ingress, whether they were found here or further on (RFC 4875 §11). */
public final class PathErrors {
    private PathErrors() {}

    /** RFC 4875 §11.3: a router on the way changes nothing, but for what the sender says that it has removed. */
    public static void receive(Trees trees, Neighbor from, RsvpMessage message) {
        PathSubject subject = PathSubject.of(message.objects());
        ErrorSpec error = Parts.require(message.objects(), ErrorSpec.class);
        OutPath outPath = new Lookup(trees).outPath(subject.lsp(), subject.group(), from, null);
        List<SubLsp> subLsps = outPath == null ? List.of() : outPath.subLsps(subject.covers());
        if (outPath == null || subLsps.isEmpty()) {
            trees.node().count(Counter.DROPPED_NO_STATE);
            return;
        }
        Map<IpAddress, S2l> listed = new LinkedHashMap<>();
        subject.leaves().forEach(leaf -> listed.put(leaf.destination(), leaf));
        Set<IpAddress> witnesses = new LinkedHashSet<>(listed.keySet());
        subLsps.forEach(subLsp -> witnesses.remove(subLsp.destination()));
        PathFault fault = new PathFault(
                outPath.path(),
                subLsps,
                new ErrorSpec(
                        error.node(),
                        error.flags() & ~ErrorSpec.PATH_STATE_REMOVED,
                        error.error(),
                        error.interfaceId()),
                listed,
                error.error().equals(RsvpError.RE_MERGE_DETECTED) ? List.copyOf(witnesses) : List.of(),
                outPath.branch(),
                Parts.passedOn(message.objects(), Set.of(PolicyData.class)));
        if (!fault.isNotice()) {
            for (SubLsp subLsp : subLsps) {
                if (error.has(ErrorSpec.PATH_STATE_REMOVED)) {
                    subLsp.reserve(null, null);
                }
                subLsp.failedDownstream(error);
            }
        }
        raise(fault);
    }

    /** Reports the leaves of a Path that this router has newly refused. */
    public static void reportRefusals(PathState path) {
        Map<Refusal, List<SubLsp>> refused = new LinkedHashMap<>();
        for (SubLsp subLsp : path.subLsps()) {
            Refusal refusal = subLsp.takeUnreportedRefusal();
            if (refusal != null) {
                refused.computeIfAbsent(refusal, key -> new ArrayList<>()).add(subLsp);
            }
        }
        refused.forEach((refusal, subLsps) -> raise(PathFault.found(path, subLsps, refusal)));
    }

    /** Sends a notice, which leaves the sub-LSPs as they are. */
    public static void advise(PathState path, List<SubLsp> subLsps, RsvpError notice) {
        raise(PathFault.found(path, subLsps, new Refusal(path.lsp().error(notice), List.of())));
    }

    /** Offers a fault to the extensions, and sends it on if none takes it. */
    public static void raise(PathFault fault) {
        for (Extension extension : fault.path().lsp().trees().extensions()) {
            if (fault.path().isRemoved() || extension.intercepts(fault)) {
                return;
            }
        }
        sendOn(fault);
    }

    /** Gives a fault to the previous hop, or at the ingress to the tunnel. */
    public static void sendOn(PathFault fault) {
        Upstream upstream = fault.path().upstream();
        Inbound previous = fault.path().previous();
        Head head = upstream.head();
        if (previous != null) {
            List<RsvpObject> objects = new ArrayList<>(List.of(fault.error()));
            objects.addAll(fault.passedOn());
            send(upstream.lsp().trees(), previous.neighbor(), fault.subject(), objects, fault.witnesses());
        } else if (head != null) {
            head.faulted(fault);
        }
    }

    static void send(Trees trees, Neighbor to, PathSubject subject, List<RsvpObject> error, List<IpAddress> witnesses) {
        if (!subject.lsp().isStandard()) {
            ErrorSpec spec = Parts.require(error, ErrorSpec.class);
            trees.extensions().forEach(extension -> extension.sendError(to, subject, spec));
            return;
        }
        List<RsvpObject> head = new ArrayList<>(List.of(subject.lsp().session()));
        head.addAll(error);
        subject.after(MessageType.PATH_ERR, head, witnesses, to.room()).forEach(to::send);
    }
}
