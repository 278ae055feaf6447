package io.espalier.rsvp.engine.reroute;

import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.engine.admission.Demand;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.path.Placement;

/**
 * The protection that an LSP asks for (RFC 4090 §6).
 *
 * @param constraints those of its backups, with the bandwidth that they should have
 * @param hopLimit the most links of a backup
 */
record Wishes(boolean node, boolean oneToOne, boolean bandwidth, Constraints constraints, int hopLimit) {
    static Wishes of(PathAttributes attributes) {
        FastReroute request = attributes.find(FastReroute.class);
        boolean node = attributes.asksFor(SessionAttribute.NODE_PROTECTION_DESIRED);
        boolean bandwidth = attributes.asksFor(SessionAttribute.BANDWIDTH_PROTECTION_DESIRED);
        if (request == null) {
            return new Wishes(node, false, bandwidth, Placement.constraintsOf(attributes), RouteQuery.MOST_HOPS);
        }
        long bitsPerSecond =
                Float.isFinite(request.bandwidth()) ? Math.round(Math.max(0.0, request.bandwidth()) * Byte.SIZE) : 0;
        Demand demand = Demand.signalled(bitsPerSecond, request.setupPriority(), request.holdingPriority());
        SessionAttribute.Affinities masks = request.affinities();
        return new Wishes(
                node,
                request.has(FastReroute.ONE_TO_ONE_DESIRED) && !request.has(FastReroute.FACILITY_DESIRED),
                bandwidth,
                new Constraints(
                        demand.bandwidth(),
                        demand.setupPriority(),
                        demand.holdPriority(),
                        masks.excludeAny(),
                        masks.includeAny(),
                        masks.includeAll()),
                Math.min(request.hopLimit() + 1, RouteQuery.MOST_HOPS));
    }

    /** For a backup that books nothing, and that LSPs of any priority can share. */
    Constraints withoutBandwidth() {
        return Constraints.NONE.withAffinities(
                constraints.excludeAny(), constraints.includeAny(), constraints.includeAll());
    }

    Demand demand() {
        return new Demand(constraints.bandwidth(), constraints.setupPriority(), constraints.holdPriority());
    }
}
