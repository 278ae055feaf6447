package io.espalier.rsvp.engine.segment;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.config.SegmentMode;
import io.espalier.rsvp.engine.ingress.Blueprint;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Steers the leaves of trees into segments: those that are configured, and those made when a router rejects a tree. */
public final class SegmentHeads implements Extension {
    private static final int SESSION_CLASS = 1;
    private static final int SENDER_TEMPLATE_CLASS = 11;
    private static final int S2L_SUB_LSP_CLASS = 50;

    private final Carriage carriage;
    private final Routing routing;
    private final Map<String, Standing> configured = new LinkedHashMap<>();
    private final Map<Demanded, Corridor> onDemand = new HashMap<>();
    private final Map<SubLsp, Corridor> waiting = new HashMap<>();

    /** For a leaf that has been rejected, how many hops of its route are taken to lack P2MP. */
    private final Map<SubLsp, Integer> rejections = new HashMap<>();

    private record Standing(Segment segment, Corridor corridor) {}

    /** @param session null if any tree may share the corridor */
    private record Demanded(
            Leaf tail, SegmentMode mode, @Nullable Session session) {}

    public SegmentHeads(Node node, Neighbors neighbors, Routing routing, Tunnels tunnels) {
        this.carriage = new Carriage(node, neighbors, tunnels);
        this.routing = routing;
    }

    public void configure(List<Segment> segments) {
        Map<String, Standing> old = new LinkedHashMap<>(configured);
        configured.clear();
        for (Segment segment : segments) {
            Standing standing = old.get(segment.name());
            Corridor corridor;
            if (standing != null
                    && standing.segment().mode() == segment.mode()
                    && standing.segment().tail().to().equals(segment.tail().to())) {
                old.remove(segment.name());
                corridor = standing.corridor();
                corridor.update(segment);
            } else {
                int tunnelId = carriage.tunnels().newTunnelId(segment.name());
                if (tunnelId == Tunnels.NO_TUNNEL_ID) {
                    continue;
                }
                corridor = new Corridor(carriage, tunnelId, segment.mode() == SegmentMode.STITCHED, null);
                corridor.open(segment);
            }
            configured.put(segment.name(), new Standing(segment, corridor));
        }
        old.values().forEach(standing -> standing.corridor().close());
        if (carriage.node().options().segmentsOnDemand() == null) {
            List<Corridor> unwanted = List.copyOf(onDemand.values());
            onDemand.clear();
            unwanted.forEach(Corridor::close);
        }
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        boolean stays = step instanceof Step.Deliver || step.equals(subLsp.step());
        Step beside = stays || !subLsp.isDiverted() ? null : besideOtherLeaves(subLsp);
        if (beside != null) {
            return beside;
        }
        if ((configured.isEmpty() && rejections.isEmpty())
                || stays
                || subLsp.path().lsp().id().isPointToPoint()) {
            return step;
        }
        List<ExplicitHop> ahead = routing.ahead(Objects.requireNonNullElse(subLsp.route(), List.of()));
        ahead = ahead.isEmpty() ? List.of(ExplicitHop.loose(subLsp.destination())) : ahead;
        for (Standing standing : configured.values()) {
            int covered = hopsCovered(standing.segment().tail(), ahead);
            if (covered > 0) {
                return enter(standing.corridor(), standing.segment(), subLsp, ahead.subList(covered, ahead.size()));
            }
        }
        SegmentMode mode = carriage.node().options().segmentsOnDemand();
        return mode != null && rejections.containsKey(subLsp) && step instanceof Step.Forward rejected
                ? cross(subLsp, rejected, mode)
                : step;
    }

    /** RFC 4875 §16: a router without P2MP rejects the tree's objects. */
    @Override
    public boolean intercepts(PathFault fault) {
        RsvpError error = fault.error().error();
        boolean rejectsTrees =
                (error.code() == RsvpError.UNKNOWN_OBJECT_C_TYPE || error.code() == RsvpError.UNKNOWN_OBJECT_CLASS)
                        && Set.of(SESSION_CLASS, SENDER_TEMPLATE_CLASS, S2L_SUB_LSP_CLASS)
                                .contains(error.value() >>> Byte.SIZE);
        if (!rejectsTrees
                || fault.from() == null
                || carriage.node().options().segmentsOnDemand() == null
                || fault.path().lsp().id().isPointToPoint()) {
            return false;
        }
        List<SubLsp> hopeless = new ArrayList<>();
        for (SubLsp subLsp : fault.subLsps()) {
            boolean viaConfigured = fault.from().adjacency() instanceof SegmentLink && !rejections.containsKey(subLsp);
            if (!viaConfigured
                    && !fault.error().node().equals(subLsp.destination())
                    && subLsp.step() instanceof Step.Forward step
                    && step.route().size() > 1) {
                rejections.merge(subLsp, 1, Integer::sum);
                subLsp.placeAfresh();
            } else {
                hopeless.add(subLsp);
            }
        }
        if (hopeless.size() == fault.subLsps().size()) {
            return false;
        }
        if (!hopeless.isEmpty()) {
            PathErrors.raise(fault.narrowed(hopeless, fault.error()));
        }
        return true;
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        rejections.remove(subLsp);
        Corridor corridor = waiting.remove(subLsp);
        if (corridor != null) {
            corridor.stopWaiting(subLsp);
        }
    }

    @Override
    public void branchAdded(Branch branch) {
        if (branch.adjacency() instanceof SegmentLink link) {
            link.lsp().add(branch);
        }
    }

    @Override
    public void branchRemoved(Branch branch) {
        if (branch.adjacency() instanceof SegmentLink link) {
            link.lsp().remove(branch);
        }
    }

    /** A route that was made here from those of other leaves starts at the far end of a segment, if theirs do. */
    private @Nullable Step besideOtherLeaves(SubLsp subLsp) {
        List<ExplicitHop> ahead = routing.ahead(Objects.requireNonNullElse(subLsp.route(), List.of()));
        for (Branch branch : subLsp.path().lsp().branches()) {
            if (!ahead.isEmpty()
                    && branch.adjacency() instanceof SegmentLink link
                    && link.isUp()
                    && ahead.get(0).equals(ExplicitHop.strict(link.farEnd()))) {
                return new Step.Forward(link, List.copyOf(ahead), null);
            }
        }
        return null;
    }

    /** How many hops of a route a segment stands for; zero if the route does not take it. */
    private static int hopsCovered(Leaf tail, List<ExplicitHop> ahead) {
        int along = tail.path().size();
        boolean runsAlong = along > 0
                && along <= ahead.size()
                && Blueprint.routeTo(tail).subList(0, along).equals(ahead.subList(0, along));
        int covered = runsAlong ? along : 0;
        return covered < ahead.size()
                        && ahead.get(covered) instanceof ExplicitHop.Prefix next
                        && next.address().equals(tail.to())
                ? covered + 1
                : covered;
    }

    /** Takes a segment to the first hop of the route that has not rejected the tree. */
    private Step cross(SubLsp subLsp, Step.Forward rejected, SegmentMode mode) {
        List<ExplicitHop> route = rejected.route();
        Constraints constraints = Placement.constraintsOf(subLsp.path().attributes());
        boolean shared = mode == SegmentMode.NESTED && constraints.bandwidth() == 0;
        Step step = new Step.Refuse(RsvpError.NO_ROUTE);
        for (int far = requireNonNull(rejections.get(subLsp)); far < route.size(); far++) {
            Leaf tail = Blueprint.leafAlong(route.subList(0, far + 1));
            Corridor corridor = tail == null
                    ? null
                    : corridor(new Demanded(
                            tail, mode, shared ? null : subLsp.path().lsp().id().session()));
            if (tail == null || corridor == null) {
                break;
            }
            rejections.put(subLsp, far);
            step = enter(
                    corridor,
                    new Segment("segment to " + tail.to(), tail, mode, constraints),
                    subLsp,
                    route.subList(far + 1, route.size()));
            if (!step.equals(new Step.Refuse(RsvpError.STITCHING_UNSUPPORTED))) {
                break;
            }
        }
        return step;
    }

    private @Nullable Corridor corridor(Demanded key) {
        Corridor corridor = onDemand.get(key);
        if (corridor == null) {
            int tunnelId = carriage.tunnels().newTunnelId(key.toString());
            if (tunnelId == Tunnels.NO_TUNNEL_ID) {
                return null;
            }
            corridor = new Corridor(carriage, tunnelId, key.session() != null, () -> onDemand.remove(key));
            onDemand.put(key, corridor);
        }
        return corridor;
    }

    private Step enter(Corridor corridor, Segment segment, SubLsp subLsp, List<ExplicitHop> beyond) {
        SegmentLsp lsp = corridor.lspFor(subLsp.path().lsp().id(), segment);
        if (lsp == null) {
            return new Step.Refuse(RsvpError.BANDWIDTH_UNAVAILABLE); // RFC 5150 §5.1.2
        }
        Step step = lsp.take(subLsp, beyond);
        if (step instanceof Step.Wait) {
            waiting.put(subLsp, corridor);
        }
        return step;
    }
}
