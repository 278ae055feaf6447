package io.espalier.rsvp.engine.resv;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.TokenBucket;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.Reached;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.message.ResvBuilder;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Builds the Resv messages that answer one incoming Path, under the sub-group fields that it came with. */
public final class OutgoingResv {
    private final PathState path;
    private final Inbound adjacency;
    private final Node node;
    private final Label label;
    private final List<RecordedHop> ownHops;

    OutgoingResv(PathState path, Inbound adjacency, int label) {
        this.path = path;
        this.adjacency = adjacency;
        this.node = path.lsp().node();
        this.label = new Label(label, path.attributes().labelRequest() instanceof LabelRequest.Generalized);
        this.ownHops = ownHops(path, adjacency, this.label);
    }

    /** What this router records of itself, beginning with its ID. */
    public static List<RecordedHop> ownHops(PathState path, Inbound adjacency, Label label) {
        List<RecordedHop> ownHops = new ArrayList<>();
        IpAddress routerId = path.lsp().node().routerAddress(path.lsp().id().family());
        ownHops.add(new RecordedHop.Address(IpPrefix.host(routerId), RecordedHop.Address.NODE_ID));
        if (adjacency.neighbor().link() != null) {
            ownHops.add(adjacency.recorded());
        }
        if (path.attributes().asksFor(SessionAttribute.LABEL_RECORDING_DESIRED)) {
            ownHops.add(new RecordedHop.Label(RecordedHop.Label.GLOBAL, label.cType(), label.value()));
        }
        path.lsp().trees().extensions().forEach(extension -> extension.addRecordedHops(path, ownHops));
        return ownHops;
    }

    /**
     * A message with as many of these leaves as fit, from the first on.
     *
     * @param taken receives those that it lists
     */
    RsvpMessage build(List<SubLsp> subLsps, List<SubLsp> taken) {
        ResvBuilder builder = new ResvBuilder(
                head(subLsps), flow(subLsps), adjacency.neighbor().room());
        for (SubLsp subLsp : subLsps) {
            if (!builder.add(reached(subLsp))) {
                break;
            }
            taken.add(subLsp);
        }
        // The common objects depend on the leaves, so they are made again for those that fit.
        if (taken.size() < subLsps.size()) {
            List<SubLsp> fitting = List.copyOf(taken);
            taken.clear();
            return build(fitting, taken);
        }
        return builder.build();
    }

    private List<RsvpObject> head(List<SubLsp> subLsps) {
        List<RsvpObject> objects = new ArrayList<>();
        objects.add(path.lsp().id().session());
        objects.add(adjacency.hop(path.upstreamHandle()));
        objects.add(node.timeValues());
        path.lsp().trees().extensions().forEach(extension -> extension.addResvObjects(path, subLsps, objects));
        Set<RsvpObject> passedOn = new LinkedHashSet<>();
        for (SubLsp subLsp : subLsps) {
            ResvState resv = subLsp.resv();
            if (resv != null && !resv.others().isEmpty()) {
                passedOn.addAll(Parts.passedOn(resv.others(), Set.of(PolicyData.class)));
            }
        }
        objects.addAll(passedOn);
        objects.add(path.attributes().style());
        return objects;
    }

    /** RFC 2210 §2.3: the flowspec tells the sender the smallest MTU on the way to any of the leaves. */
    private Flow flow(List<SubLsp> subLsps) {
        TokenBucket traffic = path.attributes().tspec().tokenBucket();
        int mtu = Integer.MAX_VALUE;
        for (SubLsp subLsp : subLsps) {
            mtu = Math.min(mtu, subLsp.pathMtu());
        }
        Flowspec flowspec = Flowspec.controlledLoad(traffic.withMaximumPacketSize(mtu));
        return new Flow(path.signalledAs(), path.group(), flowspec, label, List.of());
    }

    /** RFC 4875 §6.3.1: routes are recorded if the Path asked for it, and no router further on has dropped them. */
    private Reached reached(SubLsp subLsp) {
        Reached downstream = subLsp.reached();
        if (path.recorded() == null
                || (downstream.recorded().isEmpty()
                        && !requireNonNull(subLsp.outlet()).delivers())) {
            return downstream.withRoute(List.of());
        }
        List<RecordedHop> route = new ArrayList<>(ownHops);
        if (subLsp.protectionFlags() != 0) {
            route.replaceAll(hop -> RecordedRoutes.flagged(hop, subLsp.protectionFlags()));
        }
        route.addAll(downstream.recorded());
        return downstream.withRoute(route);
    }
}
