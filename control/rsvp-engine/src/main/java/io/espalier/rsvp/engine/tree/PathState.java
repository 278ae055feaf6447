package io.espalier.rsvp.engine.tree;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One sub-group as it came from upstream (RFC 4875 §10), with the Path and Resv messages that it gives rise to. */
public final class PathState {
    private final SubGroup group;
    private final List<SubLsp> subLsps = new ArrayList<>(1);
    private final List<OutPath> outPaths = new ArrayList<>(1);
    private final List<OutResv> outResvs = new ArrayList<>(1);
    private Upstream upstream;
    private PathAttributes attributes;
    private @Nullable List<RecordedHop> recorded = List.of();
    private @Nullable HeardState heard;
    private @Nullable Arrival arrival;
    private int upstreamHandle;
    private boolean lapsed;
    private boolean downstreamStale;
    private boolean removed;
    boolean onAgenda;

    PathState(Upstream upstream, SubGroup group, PathAttributes attributes) {
        this.upstream = upstream;
        this.group = group;
        this.attributes = attributes;
    }

    public Lsp lsp() {
        return upstream.lsp();
    }

    public Upstream upstream() {
        return upstream;
    }

    /** The hop that it came from, and that its answers go to; null at the ingress, and once it has lapsed. */
    public @Nullable Inbound previous() {
        return lapsed ? null : arrival != null ? arrival.previous() : upstream.adjacency();
    }

    /** The LSP as the previous hop names it. */
    public LspId signalledAs() {
        return arrival != null ? arrival.signalledAs() : lsp().id();
    }

    /** Null if it comes the usual way. */
    public @Nullable Arrival arrival() {
        return arrival;
    }

    /** Whether its previous hop has given it up, and only an extension sustains it. */
    public boolean hasLapsed() {
        return lapsed;
    }

    public SubGroup group() {
        return group;
    }

    public PathAttributes attributes() {
        return attributes;
    }

    /** The hops that the Path has taken, the latest first; null if routes are not being recorded. */
    public @Nullable List<RecordedHop> recorded() {
        return recorded;
    }

    public List<SubLsp> subLsps() {
        return subLsps;
    }

    /** The leaves that a test accepts, in a list of their own. */
    public List<SubLsp> subLsps(Predicate<IpAddress> wanted) {
        return SubLsp.among(subLsps, subLsp -> wanted.test(subLsp.destination()));
    }

    public List<OutPath> outPaths() {
        return outPaths;
    }

    public List<OutResv> outResvs() {
        return outResvs;
    }

    /** Its lifetime; null at the ingress. */
    public @Nullable HeardState heard() {
        return heard;
    }

    /** The logical interface handle to return in a Resv. */
    public int upstreamHandle() {
        return upstreamHandle;
    }

    public boolean isRemoved() {
        return removed;
    }

    /** Names some of its leaves, for a message that goes upstream. */
    public PathSubject subject(List<S2l> leaves) {
        return new PathSubject(signalledAs(), group, attributes.tspec(), attributes.adspec(), leaves);
    }

    /** Takes in what a Path message says of all its leaves. */
    public void hear(PathMessage message, @Nullable MessageId id) {
        if (heard == null) {
            lapsed = false;
            heard = new Lifetime(requireNonNull(previous()).neighbor());
            touch();
        }
        heard.heard(message.timeValues(), id);
        Node node = lsp().node();
        if (!Objects.equals(recorded, message.recorded())
                || upstreamHandle != message.hop().logicalInterfaceHandle()) {
            recorded = message.recorded() == null ? null : node.shared(message.recorded());
            upstreamHandle = message.hop().logicalInterfaceHandle();
            review();
        }
        setAttributes(message.attributes());
    }

    public void setAttributes(PathAttributes newAttributes) {
        if (!attributes.equals(newAttributes)) {
            attributes = lsp().node().shared(newAttributes);
            review();
        }
    }

    public SubLsp add(S2l leaf) {
        SubLsp subLsp = new SubLsp(this, leaf);
        subLsps.add(subLsp);
        return subLsp;
    }

    /** Takes leaves out. The Path goes with the last of them. */
    public void prune(Predicate<SubLsp> unwanted, LspEvent.Kind whatLeavesSee) {
        List<SubLsp> gone = SubLsp.among(subLsps, unwanted);
        if (!gone.isEmpty()) {
            subLsps.removeIf(unwanted);
            gone.forEach(subLsp -> subLsp.remove(whatLeavesSee));
        }
        if (subLsps.isEmpty() && !removed) {
            removed = true;
            List.copyOf(outPaths).forEach(outPath -> outPath.tear(List.of()));
            leaveUpstream();
            if (upstream.adjacency() == null) {
                lsp().release(group);
            }
            touch();
        }
    }

    public void remove(LspEvent.Kind whatLeavesSee) {
        prune(subLsp -> true, whatLeavesSee);
    }

    /** The previous hop has given it up. It goes, but for the leaves that an extension sustains. */
    public void lapse(LspEvent.Kind whatLeavesSee) {
        prune(subLsp -> !isSustained(subLsp), whatLeavesSee);
        if (!removed) {
            forgetPrevious();
            lapsed = true;
        }
    }

    public boolean isSustained(SubLsp subLsp) {
        for (Extension extension : lsp().trees().extensions()) {
            if (extension.sustains(subLsp)) {
                return true;
            }
        }
        return false;
    }

    /** Its messages now come another way, and its packets under the same label; null is the usual way. */
    public void arriveBy(@Nullable Arrival newArrival) {
        if (!Objects.equals(arrival, newArrival)) {
            forgetPrevious();
            arrival = newArrival;
            lsp().touch();
        }
    }

    /** The previous hop has changed. What lies downstream stays as it is. */
    public void moveTo(Upstream newUpstream) {
        List<@Nullable Outlet> outlets = new ArrayList<>();
        subLsps.forEach(subLsp -> outlets.add(subLsp.detach()));
        leaveUpstream();
        upstream = newUpstream;
        upstream.adopt(this);
        for (int index = 0; index < subLsps.size(); index++) {
            subLsps.get(index).attach(outlets.get(index));
        }
        touch();
    }

    /** Has every leaf checked and booked again. Each keeps its next hop if it can. */
    public void review() {
        subLsps.forEach(SubLsp::review);
    }

    /** Has its Resv derived again. */
    public void touch() {
        lsp().trees().note(this);
    }

    /** Has its Path messages derived again, and then its Resv. */
    public void touchDownstream() {
        downstreamStale = true;
        touch();
    }

    public boolean isDownstreamStale() {
        return downstreamStale;
    }

    public void markDownstreamDerived() {
        downstreamStale = false;
    }

    private void leaveUpstream() {
        forgetPrevious();
        upstream.forget(this);
    }

    private void forgetPrevious() {
        outResvs.forEach(resv -> resv.transmission().cancel());
        outResvs.clear();
        if (heard != null) {
            heard.end();
            heard = null;
        }
    }

    private final class Lifetime extends HeardState {
        Lifetime(Neighbor neighbor) {
            super(neighbor);
        }

        /** An ingress that only refreshes gets its refused leaves tried again, and hears again why they fail. */
        @Override
        public void refreshed() {
            super.refreshed();
            for (SubLsp subLsp : subLsps) {
                if (subLsp.refusal() != null) {
                    subLsp.placeAfresh();
                }
            }
        }

        @Override
        protected void timedOut() {
            lsp().node().count(Counter.PATH_TIMEOUTS);
            lsp().report(LspEvent.Kind.TIMED_OUT, null, null);
            lapse(LspEvent.Kind.LEAF_DOWN);
        }
    }
}
