package io.espalier.rsvp.engine.resv;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.Reached;
import io.espalier.rsvp.engine.message.ResvMessage;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.OutPath;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Records what a next hop says. */
public final class ResvReceiver {
    /**
     * A Resv that lists fewer leaves than before either prunes the others (RFC 4875 §7.2.1) or is one of several that
     * share them out (§6.2). Nothing in it says which, so the others are kept for this long.
     */
    private static final long UNLISTED_GRACE_NS = Duration.ofSeconds(1).toNanos();

    private final Trees trees;
    private final Node node;
    private final Lookup lookup;

    public ResvReceiver(Trees trees) {
        this.trees = trees;
        this.node = trees.node();
        this.lookup = new Lookup(trees);
    }

    public void resv(Neighbor from, ResvMessage message, @Nullable MessageId id) {
        for (Flow flow : message.flows()) {
            OutPath outPath = lookup.outPath(flow.lsp(), flow.group(), from, message.hop());
            List<SubLsp> subLsps = outPath == null ? List.of() : outPath.subLsps(flow.covers());
            if (outPath == null) {
                node.count(Counter.DROPPED_NO_STATE);
                boolean knowsLsp = trees.find(flow.lsp()) != null;
                if (!node.isRecovering()) { // RFC 3473 §9.5.2
                    reject(
                            from,
                            message,
                            flow,
                            knowsLsp ? RsvpError.NO_SENDER_INFORMATION : RsvpError.NO_PATH_INFORMATION);
                }
            } else if (subLsps.isEmpty()) {
                node.count(Counter.DROPPED_NO_STATE);
            } else if (isOvertaken(outPath, subLsps, id)) {
                node.count(Counter.DROPPED_OUT_OF_ORDER);
            } else {
                RsvpError objection = objection(message.style(), requireNonNull(flow.label()));
                if (objection == null) {
                    record(stateFor(outPath, subLsps, from, flow.label().value()), subLsps, message, flow, id);
                } else {
                    reject(from, message, flow, objection);
                    subLsps.forEach(subLsp -> subLsp.refuse(objection));
                }
            }
        }
    }

    public void resvTear(Neighbor from, RsvpMessage message, @Nullable MessageId id) {
        RsvpHop hop = Parts.require(message.objects(), RsvpHop.class);
        for (Flow flow : Flow.listedIn(message.objects())) {
            OutPath outPath = lookup.outPath(flow.lsp(), flow.group(), from, hop);
            if (outPath == null) {
                node.count(Counter.DROPPED_NO_STATE);
                continue;
            }
            for (SubLsp subLsp : outPath.subLsps(flow.covers())) {
                ResvState resv = subLsp.resv();
                if (resv != null && resv.outPath().equals(outPath) && !resv.isNewerThan(id)) {
                    resv.doubt();
                    subLsp.reserve(null, null);
                }
            }
        }
    }

    private void reject(Neighbor from, ResvMessage message, Flow flow, RsvpError error) {
        ErrorSpec spec = new ErrorSpec(node.routerAddress(flow.lsp().family()), 0, error);
        ResvErrors.send(from, new RsvpHop(from.localAddress(), from.handle()), spec, message.style(), flow);
    }

    /** Why a reservation cannot be used, if there is a reason. */
    public static @Nullable RsvpError objection(Style style, Label label) {
        if (!style.equals(Style.SHARED_EXPLICIT) && !style.equals(Style.FIXED_FILTER)) {
            return RsvpError.UNKNOWN_STYLE;
        }
        int value = label.value();
        boolean isNull =
                value == Label.IPV4_EXPLICIT_NULL || value == Label.IPV6_EXPLICIT_NULL || value == Label.IMPLICIT_NULL;
        return isNull || (value >= Label.FIRST_UNRESERVED && value <= Label.MAX) ? null : RsvpError.UNACCEPTABLE_LABEL;
    }

    private static boolean isOvertaken(OutPath outPath, List<SubLsp> subLsps, @Nullable MessageId id) {
        for (SubLsp subLsp : subLsps) {
            ResvState resv = subLsp.resv();
            if (resv != null && resv.outPath().equals(outPath) && resv.isNewerThan(id)) {
                return true;
            }
        }
        return false;
    }

    /** The state that this message renews: one that holds no leaf but those that it lists, or else a new one. */
    private static ResvState stateFor(OutPath outPath, List<SubLsp> subLsps, Neighbor from, int label) {
        Set<SubLsp> listed = outPath.resvs().isEmpty() ? Set.of() : new HashSet<>(subLsps);
        ResvState renewed = null;
        for (ResvState resv : outPath.resvs()) {
            if (resv.subLsps().stream().noneMatch(listed::contains)) {
                continue;
            }
            if (resv.label() != label && Math.min(resv.label(), label) >= Label.FIRST_UNRESERVED) {
                outPath.branch().relabel(resv.label(), label);
            }
            if (!listed.containsAll(resv.subLsps())) {
                resv.expireWithin(UNLISTED_GRACE_NS);
                if (!from.delivery().isReliable()) {
                    outPath.restate(); // Without message IDs this Resv may have been overtaken, so the latest is asked
                    // for.
                }
            } else if (resv.isFrom(from)) {
                renewed = resv;
            }
        }
        if (renewed == null) {
            return new ResvState(outPath, from, label);
        }
        renewed.setLabel(label);
        return renewed;
    }

    private void record(ResvState resv, List<SubLsp> subLsps, ResvMessage message, Flow flow, @Nullable MessageId id) {
        Map<IpAddress, Reached> reached = new HashMap<>();
        flow.leaves().forEach(leaf -> reached.putIfAbsent(leaf.destination(), leaf));
        resv.heard(message.timeValues(), id);
        resv.setPresumed(false);
        int mtu = requireNonNull(flow.flowspec()).tokenBucket().maximumPacketSize();
        resv.describe(mtu, message.others());
        resv.outPath().branch().answeredFrom(message.hop().address());
        for (SubLsp subLsp : subLsps) {
            Reached leaf = reached.get(subLsp.destination());
            subLsp.reserve(resv, leaf == null ? null : toKeep(subLsp.destination(), leaf));
        }
        trees.extensions().forEach(extension -> extension.reserved(resv));
    }

    /** Recorded routes would be most of a router's memory, if each had its own copy of every hop. */
    private Reached toKeep(IpAddress destination, Reached leaf) {
        List<RecordedHop> hops = new ArrayList<>(leaf.recorded());
        hops.replaceAll(node::shared);
        return new Reached(destination, List.copyOf(hops), leaf.attributes());
    }
}
