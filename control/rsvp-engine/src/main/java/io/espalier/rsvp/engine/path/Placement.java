package io.espalier.rsvp.engine.path;

import static java.util.Objects.requireNonNull;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.admission.Claim;
import io.espalier.rsvp.engine.admission.Demand;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives each sub-LSP that needs one a next hop, and books its bandwidth there. */
public final class Placement {
    private final Trees trees;
    private final Routing routing;

    /** RFC 4875 §6.4: the LSPs of a tunnel share bandwidth in the SE style, and only there. */
    private record Sharing(Adjacency adjacency, Object tunnelOrLsp) {}

    public Placement(Trees trees, Routing routing) {
        this.trees = trees;
        this.routing = routing;
    }

    public void place(PathState path) {
        RsvpError objection = vet(path);
        List<SubLsp> moved = new ArrayList<>();
        for (SubLsp subLsp : path.subLsps()) {
            if (subLsp.needsPlacing()) {
                Branch before = subLsp.branch();
                take(subLsp, objection != null ? new Step.Refuse(objection) : choose(subLsp));
                if (subLsp.branch() != null && !Objects.equals(before, subLsp.branch())) {
                    moved.add(subLsp);
                }
            }
        }
        if (!moved.isEmpty()) {
            trees.extensions().forEach(extension -> extension.placed(path, moved));
        }
    }

    private @Nullable RsvpError vet(PathState path) {
        if (!path.attributes().tspec().tokenBucket().hasValidRate()) {
            return RsvpError.BAD_TSPEC;
        }
        Inbound from = path.upstream().adjacency();
        Link link = from == null ? null : from.neighbor().link();
        if (link != null && !link.accepts(path.lsp().id().sender())) {
            return RsvpError.POLICY_REJECTION; // The filter has changed since the Path came.
        }
        for (Extension extension : trees.extensions()) {
            RsvpError error = extension.vet(path);
            if (error != null) {
                return error;
            }
        }
        return null;
    }

    private Step choose(SubLsp subLsp) {
        List<ExplicitHop> route = subLsp.route();
        Inbound from = subLsp.path().upstream().adjacency();
        if (route == null) {
            return new Step.Refuse(RsvpError.BAD_EXPLICIT_ROUTE);
        }
        if (from != null && !subLsp.isDiverted() && !routing.startsHere(route)) {
            return new Step.Refuse(RsvpError.BAD_INITIAL_SUBOBJECT);
        }
        // A sub-LSP keeps a next hop that works. Only its ingress can move it without loss.
        Step step =
                subLsp.step() instanceof Step.Forward kept && kept.adjacency().isUp()
                        ? kept
                        : routing.next(
                                subLsp.destination(),
                                route,
                                from == null ? null : from.neighbor().link());
        for (Extension extension : trees.extensions()) {
            step = extension.steer(subLsp, step);
        }
        return step;
    }

    private static void take(SubLsp subLsp, Step step) {
        if (step instanceof Step.Forward forward) {
            book(subLsp, forward);
        } else if (step instanceof Step.Refuse refuse) {
            subLsp.refuse(refuse.error());
        } else if (step instanceof Step.Follow) {
            subLsp.place(
                    step,
                    new Outlet.Joined(
                            requireNonNull(requireNonNull(subLsp.leader()).outlet())),
                    null);
        } else {
            subLsp.place(step, step instanceof Step.Deliver ? Outlet.Local.DELIVERY : null, null);
        }
    }

    private static void book(SubLsp subLsp, Step.Forward forward) {
        Adjacency adjacency = forward.adjacency();
        PathAttributes attributes = subLsp.path().attributes();
        SessionAttribute session = attributes.sessionAttribute();
        if (session != null && !session.affinities().map(adjacency::suits).orElse(true)) {
            subLsp.refuse(RsvpError.NO_ROUTE); // RFC 3209 §4.7.4
            return;
        }
        Lsp lsp = subLsp.path().lsp();
        Branch branch = lsp.branchOver(adjacency);
        Object sharers = attributes.style().equals(Style.SHARED_EXPLICIT)
                ? List.of(lsp.id().session(), lsp.id().sender())
                : lsp.id();
        Claim claim = adjacency.pool().claim(new Sharing(adjacency, sharers), branch, demandOf(attributes));
        if (claim == null) {
            subLsp.refuse(RsvpError.BANDWIDTH_UNAVAILABLE);
        } else {
            subLsp.place(forward, branch, claim);
        }
    }

    /** The constraints for an LSP that is to carry a Path's traffic. */
    public static Constraints constraintsOf(PathAttributes attributes) {
        Demand demand = demandOf(attributes);
        Constraints constraints = Constraints.NONE
                .withBandwidth(demand.bandwidth())
                .withPriorities(demand.setupPriority(), demand.holdPriority());
        return Optional.ofNullable(attributes.sessionAttribute())
                .flatMap(SessionAttribute::affinities)
                .map(masks -> constraints.withAffinities(masks.excludeAny(), masks.includeAny(), masks.includeAll()))
                .orElse(constraints);
    }

    /** What a Path asks of each link. Without a SESSION_ATTRIBUTE it preempts nothing and is never preempted. */
    public static Demand demandOf(PathAttributes attributes) {
        SessionAttribute session = attributes.sessionAttribute();
        return Demand.signalled(
                attributes.tspec().tokenBucket().bitsPerSecond(),
                session == null ? Constraints.LOWEST_PRIORITY : session.setupPriority(),
                session == null ? 0 : session.holdingPriority());
    }
}
