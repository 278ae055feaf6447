package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.util.List;

/**
 * An S2L sub-LSP flow descriptor (RFC 6510 §3.2): a leaf that has answered.
 *
 * @param recorded the whole route to the leaf; empty if it was not recorded
 * @param attributes the LSP_ATTRIBUTES in which the leaf reports its status
 */
public record Reached(IpAddress destination, List<RecordedHop> recorded, List<RsvpObject> attributes) {
    public static Reached of(IpAddress destination) {
        return new Reached(destination, List.of(), List.of());
    }

    public Reached withRoute(List<RecordedHop> route) {
        return new Reached(destination, route, attributes);
    }
}
