package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A router with which this one shares state.
 *
 * @param interfaceName null if it is not adjacent
 * @param refreshReduction whether both ends use RFC 2961
 * @param statesReceived the Path and Resv states that it refreshes here
 * @param statesSent the Path and Resv states that this router refreshes there
 * @param queued the messages that wait for their turn to be sent
 * @param lastHeard the time since its last message; null if it has sent none
 */
public record NeighborStatus(
        @Nullable String interfaceName,
        IpAddress address,
        State state,
        boolean refreshReduction,
        int statesReceived,
        int statesSent,
        int queued,
        @Nullable Duration lastHeard) {
    /** What Hellos, and the host's failure detection, say of it. */
    public enum State {
        UP,
        /** Silent, and waited for, since it said that it forwards through a restart. */
        RESTARTING,
        DOWN
    }
}
