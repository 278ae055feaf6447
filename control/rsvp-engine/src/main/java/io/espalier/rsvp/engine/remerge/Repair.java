package io.espalier.rsvp.engine.remerge;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** At the router whose branching caused a re-merge, moves the refused leaves onto the branch that was there first. */
public final class Repair implements Extension {
    private final Routing routing;

    /** A leaf is moved once, so that two branches cannot hand it back and forth. */
    private final Set<SubLsp> moved = new HashSet<>();

    public Repair(Routing routing) {
        this.routing = routing;
    }

    @Override
    public boolean intercepts(PathFault fault) {
        SubLsp witness = fault.from() == null ? null : witnessOnAnotherBranch(fault);
        if (witness == null || !(witness.step() instanceof Step.Forward taken)) {
            return false;
        }
        List<ExplicitHop> way = wayTo(fault.error().node(), witness, taken);
        List<SubLsp> pinned = new ArrayList<>();
        for (SubLsp subLsp : fault.subLsps()) {
            List<ExplicitHop> ahead =
                    routing.ahead(Objects.requireNonNullElse(subLsp.descriptor().route(), List.of()));
            if (isFreeUpToReMerge(ahead, subLsp, fault) && moved.add(subLsp)) {
                List<ExplicitHop> rest = ahead.isEmpty() ? List.of(ExplicitHop.loose(subLsp.destination())) : ahead;
                subLsp.divert(Stream.concat(way.stream(), rest.stream()).toList());
            } else {
                pinned.add(subLsp);
            }
        }
        if (!pinned.isEmpty()) {
            ErrorSpec error = fault.path().lsp().error(RsvpError.ERO_RESULTED_IN_RE_MERGE);
            PathErrors.raise(new PathFault(fault.path(), pinned, error, Map.of(), List.of(), null, List.of()));
        }
        return true;
    }

    @Override
    public void subLspRemoved(SubLsp subLsp) {
        moved.remove(subLsp);
    }

    private static @Nullable SubLsp witnessOnAnotherBranch(PathFault fault) {
        for (IpAddress leaf : fault.witnesses()) {
            for (SubLsp witness : fault.path().lsp().instances(leaf)) {
                if (witness.branch() != null
                        && !Objects.equals(witness.branch(), fault.from())
                        && witness.path().upstream().equals(fault.path().upstream())) {
                    return witness;
                }
            }
        }
        return null;
    }

    /** The hops that the witness takes as far as the re-merge, or its next hop if no recorded route tells more. */
    private static List<ExplicitHop> wayTo(IpAddress reMergeNode, SubLsp witness, Step.Forward taken) {
        List<ExplicitHop> way = new ArrayList<>();
        for (RecordedRoutes.Stop stop : RecordedRoutes.stops(witness.reached().recorded())) {
            way.add(stop.link() != null ? stop.link() : ExplicitHop.strict(stop.address()));
            if (stop.address().equals(reMergeNode)) {
                return way;
            }
        }
        return List.of(taken.route().get(0));
    }

    /** Whether the explicit route names no router between this one and the re-merge. */
    private static boolean isFreeUpToReMerge(List<ExplicitHop> ahead, SubLsp subLsp, PathFault fault) {
        if (ahead.isEmpty()) {
            return true;
        }
        ExplicitHop next = ahead.get(0);
        S2l there = fault.routes().get(subLsp.destination());
        return next.equals(ExplicitHop.loose(subLsp.destination()))
                || next.equals(ExplicitHop.loose(fault.error().node()))
                || (next.loose()
                        && there != null
                        && there.route() != null
                        && there.route().contains(next));
    }
}
