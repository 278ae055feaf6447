package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathBuilder;
import io.espalier.rsvp.engine.message.PathMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a Path for a next hop has to say.
 *
 * @param common the message under its name on the wire, without routes
 * @param routes each leaf's route from the next hop on, which ends with the leaf
 * @param incoming the objects of the Path that came from upstream; none at the ingress
 * @param previous the objects of the Path that this one replaces, if there is one
 */
public record Offer(
        LspId tree,
        PathMessage common,
        Map<IpAddress, List<ExplicitHop>> routes,
        List<RsvpObject> incoming,
        List<RsvpObject> previous) {
    private static final int ROUTE_POSITION = 3;

    /** The objects of the message, with the given route where an ERO belongs. */
    public List<RsvpObject> objectsWith(RsvpObject route) {
        List<RsvpObject> objects = new ArrayList<>(
                new PathBuilder(common, RsvpPacket.MAX_LENGTH).build().objects());
        objects.add(ROUTE_POSITION, route);
        return objects;
    }
}
