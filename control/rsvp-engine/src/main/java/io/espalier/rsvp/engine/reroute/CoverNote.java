package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cover as it is written down, so that after a restart a repair can go on although the failed next hop tells nothing.
 *
 * @param mergePoint null for a detour
 */
record CoverNote(
        IpAddress nextHop,
        @Nullable IpAddress mergePoint,
        boolean computed,
        boolean booked,
        List<ExplicitHop> route,
        int flags) {
    private static final int COMPUTED = 1 << 8;
    private static final int BOOKED = 1 << 9;
    private static final int RECORDED_FLAGS = 0xFF;

    static String key(SubLsp subLsp) {
        LspId id = subLsp.path().lsp().id();
        return "cover/" + id.sender() + (id.isPointToPoint() ? "/tunnel/" : "/tree/")
                + id.tree().id() + "/" + id.number() + "/" + subLsp.destination();
    }

    static CoverNote of(Neighbor nextHop, Cover cover) {
        BypassTunnel bypass = cover.bypass();
        BypassSpec spec = bypass == null ? null : bypass.spec();
        return new CoverNote(
                nextHop.address(),
                bypass == null ? null : bypass.to(),
                spec != null,
                spec != null && spec.owner() != null,
                cover.route(),
                cover.flags());
    }

    static CoverNote of(List<RsvpObject> note) {
        RsvpHop hop = Parts.require(note, RsvpHop.class);
        S2lSubLsp mergePoint = Parts.find(note, S2lSubLsp.class);
        int bits = hop.logicalInterfaceHandle();
        return new CoverNote(
                hop.address(),
                mergePoint == null ? null : mergePoint.destination(),
                (bits & COMPUTED) != 0,
                (bits & BOOKED) != 0,
                Parts.require(note, ExplicitRoute.class).hops(),
                bits & RECORDED_FLAGS);
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** The same backup, in use by a sub-LSP with this route. */
    CoverNote inUse(List<ExplicitHop> taken) {
        return new CoverNote(
                nextHop, mergePoint, computed, booked, taken, flags | RecordedHop.Address.LOCAL_PROTECTION_IN_USE);
    }

    List<RsvpObject> toNote() {
        List<RsvpObject> note = new ArrayList<>();
        note.add(new RsvpHop(nextHop, flags | (computed ? COMPUTED : 0) | (booked ? BOOKED : 0)));
        note.add(new ExplicitRoute(route));
        if (mergePoint != null) {
            note.add(new S2lSubLsp(mergePoint));
        }
        return note;
    }
}
