package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One leaf of an LSP, as this router sees it.
 *
 * @param recordedRoute the routers from the next hop to the leaf
 * @param lastError why the leaf is down, or why it last was
 * @param nextRetry the time until the ingress signals the leaf afresh
 */
public record LeafStatus(
        IpAddress to,
        State state,
        List<RecordedRouter> recordedRoute,
        @Nullable Failure lastError,
        @Nullable Duration nextRetry) {
    public LeafStatus {
        recordedRoute = List.copyOf(recordedRoute);
    }

    /** How far signalling has come. */
    public enum State {
        /** Signalled, and not yet answered. */
        PENDING,
        UP,
        DOWN
    }

    /** A router on the way, and the label on which it takes the tree's traffic. */
    public record RecordedRouter(
            IpAddress address, @Nullable Integer label) {}
}
