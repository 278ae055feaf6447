package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.route.RecordedHop;

/** What a router knows of the hop that an LSP comes over. */
public interface Inbound {
    Neighbor neighbor();

    boolean isUp();

    /** This router's RSVP_HOP. */
    RsvpHop hop(int logicalInterfaceHandle);

    /** This router's end, for a recorded route. */
    RecordedHop recorded();

    /** The largest labelled packet that it carries. */
    int mtu();
}
