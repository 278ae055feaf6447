package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One leaf of an LSP, as this router sees it.
 *
 * @param protection at this router
 * @param recordedRoute the routers from the next hop to the leaf
 * @param lastError why the leaf is down, or why it last was
 * @param nextRetry the time until the ingress signals the leaf afresh
 */
public record LeafStatus(
        IpAddress to,
        State state,
        Protection protection,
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

    /** A router on the way, the label on which it takes the tree's traffic, and how it protects its next hop. */
    public record RecordedRouter(
            IpAddress address, @Nullable Integer label, Protection protection) {}
}
