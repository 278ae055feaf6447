package io.espalier.rsvp.engine.segment;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.LspTunnelInterfaceId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.forwarding.Slot;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.neighbor.DistantAdjacency;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The segments that end here. A nested one needs nothing but to be known. The label of a stitched one is given the
 * forwarding entry of the tree that comes over it.
 */
public final class SegmentTails implements Extension {

    private final Map<Name, Tail> tails = new HashMap<>();
    private final Map<Upstream, Name> names = new HashMap<>();

    /** The head's address tells IPv6 routers apart, which may all lack a 32-bit router ID. */
    private record Name(UnnumberedInterface link, @Nullable IpAddress head) {
        static Name of(UnnumberedInterface link, IpAddress head) {
            return new Name(link, link.routerId().isUnspecified() ? head : null);
        }
    }

    /** A segment has two LSPs while one replaces the other, and two trees until the older one's PathTear arrives. */
    private static final class Tail {
        final Set<Upstream> lsps = new LinkedHashSet<>(2);
        final Map<Upstream, Slot> stitchedSlots = new LinkedHashMap<>(2);
        final Map<Upstream, ForwardingEntry> trees = new LinkedHashMap<>(2);

        void stitch() {
            ForwardingEntry newest =
                    trees.values().stream().reduce((older, newer) -> newer).orElse(null);
            for (Slot slot : stitchedSlots.values()) {
                if (newest == null) {
                    slot.clear();
                } else {
                    slot.set(newest, this::release);
                }
            }
            release();
        }

        boolean isSettled() {
            return trees.isEmpty() || stitchedSlots.values().stream().allMatch(Slot::isSettled);
        }

        private void release() {
            if (isSettled() && !stitchedSlots.isEmpty()) {
                lsps.forEach(Upstream::releaseHeld);
                trees.keySet().forEach(Upstream::releaseHeld);
            }
        }
    }

    /** RFC 4206 §6.1.1: whether the interface that an RSVP_HOP names is a segment that ends here. */
    public boolean endsHere(UnnumberedInterface link, IpAddress head) {
        Tail tail = tails.get(Name.of(link, head));
        return tail != null && !tail.lsps.isEmpty();
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        boolean refuses = step instanceof Step.Deliver
                && !subLsp.path().lsp().node().options().p2mp()
                && wantsStitching(subLsp.path());
        return refuses ? new Step.Refuse(RsvpError.STITCHING_UNSUPPORTED) : step;
    }

    @Override
    public Inlet inlet(Upstream upstream, Inlet inlet) {
        PathState path = upstream.paths().iterator().next();
        LspTunnelInterfaceId id = path.attributes().find(LspTunnelInterfaceId.class);
        if (id == null || !isEgress(path)) {
            return inlet;
        }
        Tail tail = join(upstream, Name.of(id.link(), path.lsp().id().sender()));
        tail.lsps.add(upstream);
        if (!wantsStitching(path) || inlet.slot() == null) {
            return inlet;
        }
        tail.stitchedSlots.put(upstream, inlet.slot());
        return new Inlet(inlet.label(), null);
    }

    @Override
    public void addRecordedHops(PathState path, List<RecordedHop> hops) {
        Tail tail = tailOf(path.upstream());
        if (tail != null && tail.stitchedSlots.containsKey(path.upstream())) {
            hops.add(new RecordedHop.Attributes(AttributeFlags.of(AttributeFlags.LSP_STITCHING)));
        }
    }

    @Override
    public void replicated(Upstream upstream, @Nullable ForwardingEntry entry) {
        if (entry == null) {
            upstreamRemoved(upstream);
            return;
        }
        if (upstream.adjacency() instanceof DistantAdjacency from) {
            UnnumberedInterface.among(from.interfaceId())
                    .ifPresent(
                            link -> join(upstream, Name.of(link, from.neighbor().address()))
                                    .trees
                                    .put(upstream, entry));
        }
        Tail tail = tailOf(upstream);
        if (tail != null) {
            tail.stitch();
        }
    }

    /** A head that has restarted may give the same LSP another interface ID. */
    @Override
    public void derived(PathState path) {
        Tail old = tailOf(path.upstream());
        LspTunnelInterfaceId id = old == null ? null : path.attributes().find(LspTunnelInterfaceId.class);
        Upstream upstream = path.upstream();
        if (old == null || id == null || !old.lsps.contains(upstream)) {
            return;
        }
        Name name = Name.of(id.link(), path.lsp().id().sender());
        if (!name.equals(names.get(upstream))) {
            Slot slot = old.stitchedSlots.remove(upstream);
            upstreamRemoved(upstream);
            Tail tail = join(upstream, name);
            tail.lsps.add(upstream);
            if (slot != null) {
                tail.stitchedSlots.put(upstream, slot);
            }
            tail.stitch();
        }
    }

    /** No label is advertised before the host has the entry behind it. */
    @Override
    public boolean holdsBack(PathState path) {
        Tail tail = tailOf(path.upstream());
        return tail != null && !tail.isSettled();
    }

    @Override
    public void upstreamRemoved(Upstream upstream) {
        Tail tail = tailOf(upstream);
        if (tail == null) {
            return;
        }
        Name name = names.remove(upstream);
        Slot slot = tail.stitchedSlots.remove(upstream);
        if (slot != null) {
            slot.clear();
        }
        tail.lsps.remove(upstream);
        tail.trees.remove(upstream);
        tail.stitch();
        if (tail.lsps.isEmpty() && tail.trees.isEmpty()) {
            tails.remove(name);
        }
    }

    private Tail join(Upstream upstream, Name name) {
        return tails.computeIfAbsent(names.computeIfAbsent(upstream, key -> name), key -> new Tail());
    }

    private @Nullable Tail tailOf(Upstream upstream) {
        Name name = names.isEmpty() ? null : names.get(upstream);
        return name == null ? null : tails.get(name);
    }

    private static boolean isEgress(PathState path) {
        return path.lsp().id().isPointToPoint() && path.subLsps().get(0).endsHere();
    }

    private static boolean wantsStitching(PathState path) {
        return path.lsp().id().isPointToPoint() && path.attributes().hasFlag(AttributeFlags.LSP_STITCHING);
    }
}
