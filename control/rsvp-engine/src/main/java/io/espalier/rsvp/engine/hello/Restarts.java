package io.espalier.rsvp.engine.hello;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import java.time.Duration;
import java.util.List;

/** Graceful restart's part in Hellos. */
public interface Restarts {
    /** The objects that go after HELLO. */
    List<RsvpObject> capabilities();

    /** Whether a new neighbour must be greeted at once, ahead of any other message. */
    boolean isUrgent();

    /** A neighbour has restarted and kept its forwarding table. Returns false if it gets no help. */
    boolean helps(Neighbor neighbor, Duration recoveryTime, boolean wantsRecoveryPaths);
}
