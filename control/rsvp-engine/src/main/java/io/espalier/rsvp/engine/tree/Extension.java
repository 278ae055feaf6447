package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.routing.Step;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The places at which a protocol extension takes part in signalling. Extensions are asked in a fixed order. */
public interface Extension {
    /** Why none of a Path's leaves can be accepted, if there is a reason. */
    default @Nullable RsvpError vet(PathState path) {
        return null;
    }

    /** May replace the step that routing chose for a sub-LSP. */
    default Step steer(SubLsp subLsp, Step step) {
        return step;
    }

    /** These leaves of a Path have just been given a branch, and nothing has been sent for them yet. */
    default void placed(PathState path, List<SubLsp> subLsps) {}

    /** This router is about to refuse a sub-LSP, which still has its branch and its reservation. */
    default void refusing(SubLsp subLsp, ErrorSpec error) {}

    /** An error is about to go upstream. Returns true to say that it has been dealt with instead. */
    default boolean intercepts(PathFault fault) {
        return false;
    }

    /** May change the objects that the core passes on unread, for a Path that goes out as the given sub-group. */
    default List<RsvpObject> pathObjects(PathState path, SubGroup outgoing, List<RsvpObject> objects) {
        return objects;
    }

    /** Sends an error to the previous hop of an LSP whose signalling is not the standard one. */
    default void sendError(Neighbor to, PathSubject subject, ErrorSpec error) {}

    /** A Path that has been sent is about to be replaced. Returns true to say that it has been dealt with instead. */
    default boolean revises(OutPath outPath, Transmission sent, Envelope envelope, RsvpMessage message) {
        return false;
    }

    /** Adds objects to a Resv that is for these leaves. */
    default void addResvObjects(PathState path, List<SubLsp> subLsps, List<RsvpObject> objects) {}

    /** Adds to what this router records of itself in a Resv. */
    default void addRecordedHops(PathState path, List<RecordedHop> hops) {}

    /** Whether leaves that have come up must wait, until {@link Upstream#releaseHeld}, to be reported upstream. */
    default boolean holdsBack(PathState path) {
        return false;
    }

    /** A Resv has arrived. */
    default void reserved(ResvState resv) {}

    /** Everything that follows from a change to a Path has been derived. */
    default void derived(PathState path) {}

    /** The label that an upstream had before a restart, which the extension has claimed for it; null if none. */
    default @Nullable Integer formerLabel(Upstream upstream) {
        return null;
    }

    /** The sub-group of this router's own in which a sub-LSP went on before a restart, if it is to go in it again. */
    default @Nullable SubGroup formerSubGroup(SubLsp subLsp) {
        return null;
    }

    /** An upstream has been given its label. May change how its packets enter the table. */
    default Inlet inlet(Upstream upstream, Inlet inlet) {
        return inlet;
    }

    /** Whether a sub-LSP must stay although its previous hop has torn it down or let it time out. */
    default boolean sustains(SubLsp subLsp) {
        return false;
    }

    /** Whether a Path stays, until it times out, when its previous hop can no longer be reached. */
    default boolean outlivesHop(PathState path) {
        return false;
    }

    /** A next hop has failed. The sub-LSPs that are still on its branch afterwards are placed afresh. */
    default void branchLost(Branch branch) {}

    /** The labels that an upstream accepts, as the lowest one at or above a given label; null if it accepts any. */
    default @Nullable IntUnaryOperator acceptableLabels(PathState path) {
        return null;
    }

    /** For each upstream whose packets are dropped, the upstream that serves its branches instead. */
    default Map<Upstream, Upstream> standIns(Lsp lsp) {
        return Map.of();
    }

    /** An upstream's entry has been derived, and is about to go to the host; null if it has none. */
    default void replicated(Upstream upstream, @Nullable ForwardingEntry entry) {}

    default void subLspRemoved(SubLsp subLsp) {}

    default void branchAdded(Branch branch) {}

    default void branchRemoved(Branch branch) {}

    default void upstreamRemoved(Upstream upstream) {}
}
