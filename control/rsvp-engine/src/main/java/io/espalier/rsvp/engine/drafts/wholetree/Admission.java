package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Link;

/** The core's way in for a Path, with all its checks and limits. */
public interface Admission {
    void admit(Link link, Neighbor from, PathMessage message);
}
