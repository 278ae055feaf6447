package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Tlv;
import java.util.List;

/**
 * A previous hop that is not on a link: the head of a segment, or a router that sends through a bypass tunnel.
 *
 * @param interfaceId how its RSVP_HOP names the LSP between the two; empty if it does not
 */
public record DistantAdjacency(Neighbor neighbor, List<Tlv> interfaceId) implements Inbound {
    @Override
    public boolean isUp() {
        return true;
    }

    @Override
    public RsvpHop hop(int logicalInterfaceHandle) {
        return new RsvpHop(neighbor.localAddress(), logicalInterfaceHandle, interfaceId);
    }

    @Override
    public RecordedHop recorded() {
        return RecordedHop.address(neighbor.localAddress());
    }

    @Override
    public int mtu() {
        return Integer.MAX_VALUE;
    }
}
