package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.TokenBucket;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.snapshot.Snapshots;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one-to-one backup of the leaves of one LSP that share a next hop. It is an LSP of its own in the same session,
 * whose sender is this router's address on the protected link (RFC 4090 §6.1.1 and §6.3).
 */
final class DetourLsp extends Timer implements Head {
    private static final long RETRY_NS = Duration.ofSeconds(2).toNanos();

    private final Upstream upstream;
    private final Neighbor avoided;
    private final Consumer<DetourLsp> onClosed;
    private final Map<IpAddress, SubLsp> leaves = new LinkedHashMap<>();
    private PathAttributes attributes;
    private Map<IpAddress, List<ExplicitHop>> wanted = new LinkedHashMap<>();
    private @Nullable Guard guard;
    private boolean refused;

    DetourLsp(Trees trees, LspId id, Neighbor avoided, PathAttributes ofProtected, Consumer<DetourLsp> onClosed) {
        this.avoided = avoided;
        this.onClosed = onClosed;
        this.attributes = attributesFor(ofProtected);
        this.upstream = trees.open(id, attributes).startAt(this);
    }

    LspId id() {
        return upstream.lsp().id();
    }

    Neighbor avoided() {
        return avoided;
    }

    /** Its sub-LSP to a leaf, if that is up. */
    @Nullable
    SubLsp working(IpAddress leaf) {
        SubLsp subLsp = leaves.get(leaf);
        return subLsp != null && subLsp.isReserved() ? subLsp : null;
    }

    /** Whether a leaf has been refused since this was last asked. */
    boolean takeRefusal() {
        boolean was = refused;
        refused = false;
        return was;
    }

    /** Says which leaves it should reach, and by which routes. Those that carry traffic stay in any case. */
    void want(@Nullable Guard newGuard, Map<IpAddress, List<ExplicitHop>> routes) {
        guard = newGuard;
        wanted = new LinkedHashMap<>(routes);
        align();
    }

    /** Adds a leaf for a repair that is resumed after a restart; null takes it away again. */
    void want(IpAddress leaf, @Nullable List<ExplicitHop> route) {
        if (!Objects.equals(route, wanted.get(leaf))) {
            wanted.compute(leaf, (key, old) -> route);
            upstream.lsp().node().timers().setNoLaterThan(this, 0);
        }
    }

    void protect(PathAttributes ofProtected) {
        attributes = attributesFor(ofProtected);
        upstream.paths().forEach(path -> path.setAttributes(attributes));
    }

    @Override
    public void leavesChanged(PathState path) {
        if (guard != null) {
            guard.touch();
        } else if (upstream.head() != null) {
            upstream.lsp().node().timers().setNoLaterThan(this, RETRY_NS);
        }
    }

    @Override
    public void faulted(PathFault fault) {
        if (!fault.isNotice()) {
            fault.subLsps().forEach(this::withdraw);
            refused = true;
            upstream.lsp()
                    .node()
                    .timers()
                    .setNoLaterThan(this, upstream.lsp().node().jittered(RETRY_NS));
        }
    }

    @Override
    public void replicationChanged(List<Copy> copies) {
        if (guard != null) {
            guard.touch();
        }
    }

    @Override
    public List<LeafStatus> leaves() {
        return leaves.values().stream().map(Snapshots::leaf).toList();
    }

    @Override
    public long bandwidth() {
        return Placement.demandOf(attributes).bandwidth();
    }

    @Override
    protected void expire() {
        align();
    }

    private void align() {
        for (SubLsp subLsp : List.copyOf(leaves.values())) {
            if (!Objects.equals(subLsp.descriptor().route(), wanted.get(subLsp.destination()))
                    && !subLsp.path().isSustained(subLsp)) {
                withdraw(subLsp);
            }
        }
        if (wanted.isEmpty() && leaves.isEmpty()) {
            upstream.lsp().node().timers().cancel(this);
            upstream.close(LspEvent.Kind.LEAF_PRUNED);
            onClosed.accept(this);
        } else if (!isSet()) { // Otherwise a refusal is being waited out.
            wanted.forEach(this::signal);
        }
    }

    private void signal(IpAddress leaf, List<ExplicitHop> route) {
        SubGroup group = leaves.containsKey(leaf)
                ? null
                : id().isPointToPoint() ? SubGroup.NONE : upstream.lsp().newSubGroup();
        if (group != null) {
            leaves.put(leaf, upstream.openPath(group, attributes).add(new S2l(leaf, route)));
        }
    }

    private void withdraw(SubLsp subLsp) {
        leaves.remove(subLsp.destination(), subLsp);
        subLsp.path().remove(LspEvent.Kind.LEAF_PRUNED);
    }

    private PathAttributes attributesFor(PathAttributes ofProtected) {
        PathAttributes plain = ofProtected.unprotected();
        Wishes wishes = Wishes.of(ofProtected);
        boolean books = wishes.bandwidth() || wishes.oneToOne();
        int largestPacket = plain.tspec().tokenBucket().maximumPacketSize();
        return new PathAttributes(
                plain.labelRequest(),
                plain.sessionAttribute(),
                new SenderTspec(
                        TokenBucket.ofBitsPerSecond(books ? wishes.constraints().bandwidth() : 0, largestPacket)),
                null,
                List.of(new Detour(List.of(new Detour.Pair(avoided.localAddress(), avoided.address())))));
    }
}
