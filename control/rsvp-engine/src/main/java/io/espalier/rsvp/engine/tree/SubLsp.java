package io.espalier.rsvp.engine.tree;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.admission.Claim;
import io.espalier.rsvp.engine.message.Reached;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One leaf in one sub-group: its route, the branch that it takes here, and its answer from downstream. */
public final class SubLsp {
    private final PathState path;
    private S2l descriptor;
    private @Nullable List<ExplicitHop> diversion;
    private @Nullable Step step;
    private boolean needsPlacing = true;
    private @Nullable Feed feed;
    private @Nullable Claim claim;
    private @Nullable Refusal refusal;
    private boolean refusalReported;
    private @Nullable ErrorSpec downstreamError;
    private @Nullable ResvState resv;
    private @Nullable Reached reached;
    private boolean reserved;
    private boolean announced;
    private byte protectionFlags;
    private @Nullable SubLsp leader;
    private @Nullable OutPath outPath;
    private @Nullable OutPath nextOutPath;

    @Nullable
    SubLsp older;

    SubLsp(PathState path, S2l descriptor) {
        this.path = path;
        this.descriptor = path.lsp().node().shared(descriptor);
        path.lsp().index(this);
        count(1);
        path.touchDownstream();
    }

    /** An error as the operator sees it. */
    public static @Nullable Failure failure(@Nullable ErrorSpec spec) {
        return spec == null
                ? null
                : new Failure(
                        spec.error().code(), spec.error().value(), SystemErrors.meaning(spec.error()), spec.node());
    }

    /** Those that a test accepts, in a list of their own. It runs for every message, where a stream costs too much. */
    public static List<SubLsp> among(List<SubLsp> subLsps, Predicate<SubLsp> wanted) {
        List<SubLsp> accepted = new ArrayList<>(subLsps.size());
        for (SubLsp subLsp : subLsps) {
            if (wanted.test(subLsp)) {
                accepted.add(subLsp);
            }
        }
        return accepted;
    }

    public PathState path() {
        return path;
    }

    public IpAddress destination() {
        return descriptor.destination();
    }

    /** The leaf and its route, as they came. */
    public S2l descriptor() {
        return descriptor;
    }

    /** The route to follow; null if the one that came cannot be understood. */
    public @Nullable List<ExplicitHop> route() {
        return diversion != null ? diversion : descriptor.route();
    }

    public boolean isDiverted() {
        return diversion != null;
    }

    /** What was last decided for it; null if that is to be decided afresh. */
    public @Nullable Step step() {
        return step;
    }

    public boolean needsPlacing() {
        return needsPlacing;
    }

    public @Nullable Branch branch() {
        return feed != null && feed.outlet() instanceof Branch branch ? branch : null;
    }

    public @Nullable Outlet outlet() {
        return feed == null ? null : feed.outlet();
    }

    public boolean endsHere() {
        return feed != null && feed.outlet() == Outlet.Local.DELIVERY;
    }

    public @Nullable Refusal refusal() {
        return refusal;
    }

    /** Why it does not work, here or further on. */
    public @Nullable ErrorSpec error() {
        return refusal != null ? refusal.error() : downstreamError;
    }

    public @Nullable ResvState resv() {
        return resv;
    }

    /** What the next hop said of it. */
    public Reached reached() {
        return leader != null ? leader.reached() : reached != null ? reached : Reached.of(destination());
    }

    /** The largest packet that reaches the leaf, as far as the ADSPEC and the flowspec tell. */
    public int pathMtu() {
        Adspec adspec = path.attributes().adspec();
        int told = path.attributes().tspec().tokenBucket().maximumPacketSize();
        if (resv != null) {
            told = resv.pathMtu();
        } else if (adspec != null) {
            told = adspec.pathMtu();
        }
        int mtu = told > 0 ? told : Integer.MAX_VALUE;
        Branch branch = branch();
        Inbound nearest = branch != null ? branch.adjacency() : path.upstream().adjacency();
        return nearest == null ? mtu : Math.min(mtu, nearest.mtu());
    }

    /** Whether it ends here or has been answered. */
    public boolean isReserved() {
        return reserved;
    }

    /** Whether packets that arrive for it are sent on. */
    public boolean isUp() {
        return reserved && feed != null && feed.isInstalled();
    }

    /** The Path message that carries it on. */
    public @Nullable OutPath outPath() {
        return outPath;
    }

    /** The Path message that also lists it, and takes it over once that is answered (RFC 4875 §10.2). */
    public @Nullable OutPath nextOutPath() {
        return nextOutPath;
    }

    /** What this router has ready for the failure of its next hop, as the flags of a recorded route. */
    public int protectionFlags() {
        return protectionFlags;
    }

    public void setProtectionFlags(int flags) {
        if (protectionFlags != flags) {
            protectionFlags = (byte) flags;
            path.touch();
        }
    }

    /** The sub-LSP whose outlet it takes with {@link Step.Follow}. */
    public @Nullable SubLsp leader() {
        return leader;
    }

    public void follow(@Nullable SubLsp newLeader) {
        leader = newLeader;
    }

    public void describe(S2l newDescriptor) {
        if (!descriptor.equals(newDescriptor)) {
            descriptor = newDescriptor;
            placeAfresh();
        }
    }

    /** Has it take another route than the one that came. */
    public void divert(List<ExplicitHop> route) {
        placeAfresh();
        diversion = route;
    }

    /** Has its next hop chosen again. */
    public void placeAfresh() {
        step = null;
        diversion = null;
        review();
    }

    /** Has it checked and booked again, on the same next hop if that still works. */
    public void review() {
        needsPlacing = true;
        refusal = null;
        path.touchDownstream();
    }

    /** Gives it an outlet, or none while it waits. If that is the one it had, nothing is disturbed. */
    public void place(@Nullable Step newStep, @Nullable Outlet outlet, @Nullable Claim newClaim) {
        needsPlacing = false;
        step = newStep;
        if (claim != null) {
            claim.release();
        }
        claim = newClaim;
        if (!Objects.equals(outlet, feed == null ? null : feed.outlet())) {
            carryIn(null);
            downstreamError = null;
            protectionFlags = 0;
            join(outlet);
            path.touchDownstream();
        }
    }

    public void refuse(RsvpError error) {
        refuse(new Refusal(path.lsp().error(error), List.of()));
    }

    public void refuse(Refusal why) {
        path.lsp().node().count(Counter.LEAVES_REFUSED);
        path.lsp().trees().extensions().forEach(extension -> extension.refusing(this, why.error()));
        announce(false, LspEvent.Kind.LEAF_DOWN);
        place(null, null, null);
        refusal = why;
        refusalReported = false;
        path.touch();
    }

    /** Its refusal, the first time that this is asked after it. */
    public @Nullable Refusal takeUnreportedRefusal() {
        Refusal unreported = refusalReported ? null : refusal;
        refusalReported = true;
        return unreported;
    }

    public void failedDownstream(ErrorSpec error) {
        downstreamError = error;
        path.touch();
    }

    /** Moves it to another Path message, or to none. Any answer to the old one lapses. */
    public void carryIn(@Nullable OutPath newOutPath) {
        reserve(null, null);
        if (outPath != null) {
            outPath.remove(this);
        }
        if (nextOutPath != null) {
            nextOutPath.remove(this);
            nextOutPath = null;
        }
        outPath = newOutPath;
        if (newOutPath != null) {
            newOutPath.add(this);
        }
    }

    public void alsoCarryIn(OutPath next) {
        nextOutPath = next;
        next.add(this);
    }

    /** Records the next hop's answer, or that there is none any more. */
    public void reserve(@Nullable ResvState newResv, @Nullable Reached newReached) {
        if (Objects.equals(resv, newResv) && Objects.equals(reached, newReached)) {
            return;
        }
        if (newResv != null) {
            downstreamError = null;
            if (newResv.outPath().equals(nextOutPath)) {
                requireNonNull(outPath).remove(this);
                outPath = nextOutPath;
                nextOutPath = null;
            }
            newResv.add(this);
        }
        if (resv != null) {
            resv.remove(this);
        }
        resv = newResv;
        reached = newReached;
        setReserved(newResv != null || needsNoAnswer());
        path.touch();
    }

    /** Reports, once, that a leaf at this router has come up or is gone. The ingress reports for itself. */
    public void announce(boolean up, LspEvent.Kind kind) {
        if (up != announced && path.upstream().adjacency() != null) {
            announced = up;
            path.lsp().report(kind, destination(), null);
        }
    }

    /** Leaves its upstream, and gives the outlet to take up again with {@link #attach}. */
    @Nullable
    Outlet detach() {
        Outlet outlet = feed == null ? null : feed.outlet();
        leaveFeed();
        count(-1);
        return outlet;
    }

    void attach(@Nullable Outlet outlet) {
        count(1);
        join(outlet);
    }

    void remove(LspEvent.Kind whatLeafSees) {
        announce(false, whatLeafSees);
        place(null, null, null);
        path.lsp().unindex(this);
        count(-1);
        path.lsp().trees().extensions().forEach(extension -> extension.subLspRemoved(this));
    }

    private void leaveFeed() {
        setReserved(false);
        if (feed != null) {
            feed.remove(this);
            feed = null;
        }
    }

    private void join(@Nullable Outlet outlet) {
        leaveFeed();
        feed = outlet == null ? null : path.upstream().feedFor(outlet);
        if (feed != null) {
            feed.add(this);
        }
        setReserved(resv != null || needsNoAnswer());
    }

    private boolean needsNoAnswer() {
        return feed != null && !(feed.outlet() instanceof Branch);
    }

    private void setReserved(boolean now) {
        if (now != reserved) {
            reserved = now;
            requireNonNull(feed).countReserved(now ? 1 : -1);
            path.upstream().countUnreserved(now ? -1 : 1);
        }
    }

    private void count(int change) {
        path.upstream().countUnreserved(change);
        Inbound from = path.upstream().adjacency();
        if (from != null) {
            path.lsp().trees().countSubLsps(from.neighbor(), change);
        }
    }
}
