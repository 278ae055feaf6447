package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.engine.node.Link;

/** Sees each message before the core of the engine does. */
public interface Interceptor {
    /** Returns true if it has acted on the message. It may throw as the core does for an invalid one. */
    boolean takes(Link link, Neighbor from, RsvpMessage message);
}
