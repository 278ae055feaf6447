package io.espalier.rsvp.engine.drafts.wholetree;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.ResvMessage;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.resv.ResvReceiver;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Records what next hops say. Each method that takes a message tells whether it was about a Path of this dialect. */
final class Replies {
    private final Node node;
    private final Dialect dialect;
    private final Map<LspId, List<Outgoing>> byName = new HashMap<>();

    Replies(Node node, Dialect dialect) {
        this.node = node;
        this.dialect = dialect;
    }

    void expect(Outgoing outgoing) {
        byName.computeIfAbsent(outgoing.name(), name -> new ArrayList<>(1)).add(outgoing);
    }

    void forget(Outgoing outgoing) {
        byName.computeIfPresent(outgoing.name(), (name, all) -> all.remove(outgoing) && all.isEmpty() ? null : all);
    }

    boolean resv(Neighbor from, RsvpMessage wire, @Nullable MessageId id) {
        ResvMessage whole = ResvMessage.of(wire);
        List<RsvpObject> others = whole.others().stream()
                .filter(object -> object instanceof AdminStatus
                        || object instanceof PolicyData
                        || object instanceof UnknownObject)
                .toList();
        ResvMessage message = new ResvMessage(whole.hop(), whole.timeValues(), whole.style(), others, List.of());
        List<List<RsvpObject>> descriptors = byFlow(wire.objects());
        List<Runnable> changes = new ArrayList<>();
        for (int index = 0; index < descriptors.size(); index++) {
            Flow flow = whole.flows().get(index);
            Outgoing outgoing = find(flow.lsp(), from, whole.hop());
            if (outgoing != null) {
                Map<IpAddress, List<RecordedHop>> reached =
                        dialect.reached(flow.lsp(), descriptors.get(index), outgoing.leaves());
                changes.add(() -> record(outgoing, from, message, flow, reached, id));
            }
        }
        changes.forEach(Runnable::run);
        return !changes.isEmpty();
    }

    boolean resvTear(Neighbor from, RsvpMessage message, @Nullable MessageId id) {
        RsvpHop hop = Parts.require(message.objects(), RsvpHop.class);
        boolean known = false;
        for (Flow flow : Flow.listedIn(message.objects())) {
            Outgoing outgoing = find(flow.lsp(), from, hop);
            known |= outgoing != null;
            if (outgoing != null && !isOvertaken(outgoing, id)) {
                outgoing.forgetAnswer();
            }
        }
        return known;
    }

    boolean pathErr(Neighbor from, RsvpMessage message) {
        ErrorSpec spec = Parts.require(message.objects(), ErrorSpec.class);
        Outgoing outgoing = find(PathSubject.of(message.objects()).lsp(), from, null);
        if (outgoing == null) {
            return false;
        }
        Predicate<IpAddress> failed = dialect.failed(message.objects()).and(outgoing.leaves()::contains);
        if (spec.has(ErrorSpec.PATH_STATE_REMOVED)) {
            outgoing.forgetAnswer();
        }
        if (outgoing.nextHop().isInUse(outgoing)) {
            outgoing.noteReply();
            // draft-yasukawa-mpls-rsvp-p2mp-04 §5.2.4: the state of the other branches stays.
            ErrorSpec error = new ErrorSpec(
                    spec.node(), spec.flags() & ~ErrorSpec.PATH_STATE_REMOVED, spec.error(), spec.interfaceId());
            outgoing.nextHop().fail(subLsp -> failed.test(subLsp.destination()), error);
        }
        return true;
    }

    private void record(
            Outgoing outgoing,
            Neighbor from,
            ResvMessage message,
            Flow flow,
            Map<IpAddress, List<RecordedHop>> reached,
            @Nullable MessageId id) {
        if (isOvertaken(outgoing, id)) {
            return;
        }
        RsvpError objection = ResvReceiver.objection(message.style(), requireNonNull(flow.label()));
        List<SubLsp> subLsps = outgoing.nextHop().subLsps();
        // draft-yasukawa-mpls-rsvp-multicast-01 §7.3. An ordinary egress is free to choose the style.
        if (objection == null && !dialect.sharesSessions() && !subLsps.isEmpty()) {
            Style asked = subLsps.get(0).path().attributes().style();
            objection = asked.equals(message.style())
                    ? null
                    : new RsvpError(RsvpError.CONFLICTING_STYLE, asked.optionVector());
        }
        if (objection == null) {
            outgoing.hear(from, message, flow, reached, id);
        } else {
            for (SubLsp subLsp : subLsps) {
                subLsp.refuse(objection);
            }
        }
    }

    private boolean isOvertaken(Outgoing outgoing, @Nullable MessageId id) {
        Outgoing.Answer answer = outgoing.answer();
        boolean overtaken = answer != null && answer.isNewerThan(id);
        if (overtaken) {
            node.count(Counter.DROPPED_OUT_OF_ORDER);
        }
        return overtaken;
    }

    private @Nullable Outgoing find(LspId name, Neighbor from, @Nullable RsvpHop hop) {
        return Lookup.answered(
                byName.getOrDefault(name, List.of()),
                outgoing -> outgoing.nextHop().neighbor(),
                from,
                hop);
    }

    /** The objects that belong to each FILTER_SPEC, as {@link Flow#listedIn} divides them. */
    private static List<List<RsvpObject>> byFlow(List<RsvpObject> objects) {
        List<List<RsvpObject>> flows = new ArrayList<>(List.of(new ArrayList<>()));
        boolean seenFilter = false;
        for (RsvpObject object : objects) {
            if (object instanceof FilterSpec && seenFilter) {
                flows.add(new ArrayList<>());
            }
            seenFilter |= object instanceof FilterSpec;
            flows.get(flows.size() - 1).add(object);
        }
        return flows;
    }
}
