package io.espalier.rsvp.engine.segment;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.LspTunnelInterfaceId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.config.SegmentMode;
import io.espalier.rsvp.engine.ingress.Blueprint;
import io.espalier.rsvp.engine.ingress.HeadTunnel;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One point-to-point tunnel at its head, with the trees that use it or wait for it. */
final class SegmentLsp extends Timer {
    /** RFC 5150 §5.1.5. */
    private static final long IDLE_NS = Duration.ofSeconds(30).toNanos();

    private final Corridor corridor;
    private final Carriage carriage;
    private final UnnumberedInterface id;
    private final HeadTunnel tunnel;
    private final Set<Branch> branches = new LinkedHashSet<>();
    private final Set<SubLsp> waiting = new LinkedHashSet<>();
    private Segment segment;
    private @Nullable SegmentLink link;
    private @Nullable RsvpError failure;
    private @Nullable LspId owner;
    private List<Copy> copies = List.of();
    private int pathMtu;

    SegmentLsp(Corridor corridor, Carriage carriage, Segment segment) {
        this.corridor = corridor;
        this.carriage = carriage;
        this.segment = segment;
        this.id = carriage.newInterface(corridor.tunnelId());
        this.tunnel = carriage.tunnels().open(blueprint(), this::changed);
        tunnel.graft(segment.tail());
        carriage.node().timers().set(this, IDLE_NS);
    }

    UnnumberedInterface id() {
        return id;
    }

    Segment segment() {
        return segment;
    }

    boolean isStitched() {
        return segment.mode() == SegmentMode.STITCHED;
    }

    /** A segment that reserves nothing admits any tree, like an interface without a bandwidth. */
    long capacity() {
        return segment.constraints().bandwidth() == 0
                ? RsvpInterface.UNLIMITED
                : segment.constraints().bandwidth();
    }

    List<Copy> copies() {
        return copies;
    }

    int pathMtu() {
        return pathMtu;
    }

    @Nullable
    RsvpError failure() {
        return failure;
    }

    /** The LSP that has it to itself, if one does. */
    @Nullable
    LspId owner() {
        return branches.isEmpty() && waiting.isEmpty() ? null : owner;
    }

    /** @param beyond the sub-LSP's route after the segment's far end */
    Step take(SubLsp subLsp, List<ExplicitHop> beyond) {
        owner = subLsp.path().lsp().id();
        if (link != null) {
            List<ExplicitHop> route = Stream.concat(Stream.of(ExplicitHop.strict(link.farEnd())), beyond.stream())
                    .toList();
            return new Step.Forward(link, route, null);
        }
        if (failure != null) {
            return new Step.Refuse(failure);
        }
        waiting.add(subLsp);
        return new Step.Wait();
    }

    void stopWaiting(SubLsp subLsp) {
        waiting.remove(subLsp);
    }

    void add(Branch branch) {
        branches.add(branch);
    }

    void remove(Branch branch) {
        branches.remove(branch);
        if (corridor.holds(this)) {
            carriage.node().timers().set(this, IDLE_NS);
        }
    }

    /** Takes on another path or other constraints, by make-before-break. */
    void update(Segment newSegment) {
        segment = newSegment;
        tunnel.update(blueprint(), List.of(segment.tail()));
        if (link != null) {
            link.pool().resize(capacity());
        }
    }

    void close() {
        carriage.node().timers().cancel(this);
        tunnel.close();
        carriage.release(id);
        lose();
        wake();
    }

    @Override
    protected void expire() {
        if (!waiting.isEmpty()) {
            carriage.node().timers().set(this, IDLE_NS);
        } else if (branches.isEmpty()) {
            corridor.idle(this);
        }
    }

    private void changed() {
        IpAddress to = segment.tail().to();
        SubLsp working = tunnel.working(to);
        ErrorSpec error = tunnel.failure(to);
        if (working == null || (isStitched() && !isReadyToStitch(working))) {
            failure = working != null ? RsvpError.STITCHING_UNSUPPORTED : error == null ? null : error.error();
            lose();
        } else {
            failure = null;
            pathMtu = working.pathMtu();
            if (!copies.equals(tunnel.copies())) {
                copies = tunnel.copies();
                branches.forEach(branch -> branch.lsp().touch());
            }
            if (link == null) {
                // Messages go to the far end's router ID, which is more surely routed than the address that named it.
                link = new SegmentLink(
                        this,
                        carriage.neighbors(),
                        RecordedRoutes.lastRouter(working.reached().recorded(), to));
            }
        }
        if (link != null || failure != null) {
            wake();
        }
    }

    private void lose() {
        if (link != null) {
            link.fail();
            link = null;
            List.copyOf(branches).forEach(branch -> branch.lsp().dropLostAdjacencies());
        }
    }

    private void wake() {
        waiting.stream().filter(subLsp -> subLsp.step() instanceof Step.Wait).forEach(SubLsp::placeAfresh);
        waiting.clear();
    }

    /** RFC 5150 §5.1.1: the flag must come from the far end, and so after the last address. */
    private static boolean isReadyToStitch(SubLsp working) {
        boolean ready = false;
        for (RecordedHop hop : working.reached().recorded()) {
            ready = hop instanceof RecordedHop.Attributes attributes
                    ? attributes.flags().isSet(AttributeFlags.LSP_STITCHING)
                    : ready && RecordedRoutes.addressOf(hop) == null;
        }
        return ready;
    }

    private Blueprint blueprint() {
        List<RsvpObject> extras = new ArrayList<>();
        if (isStitched()) {
            extras.add(new LspAttributes(AttributeFlags.of(AttributeFlags.LSP_STITCHING)));
        }
        extras.add(new LspTunnelInterfaceId(id));
        return carriage.tunnels()
                .blueprint(segment.name(), segment.tail().to(), corridor.tunnelId(), segment.constraints(), extras);
    }
}
