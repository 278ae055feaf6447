package io.espalier.rsvp.engine.join;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.TreeId;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One leaf's membership of one tree, as the leaf or the ingress sees it.
 *
 * @param error why the tree does not reach the leaf, if that is known
 * @param expires the time until the ingress prunes the leaf, unless it hears from it
 */
public record JoinStatus(
        TreeId tree,
        IpAddress leaf,
        State state,
        @Nullable Failure error,
        @Nullable Duration expires) {
    /** How far it has come. All but the last are the leaf's. */
    public enum State {
        IDLE,
        JOINING,
        /** Several Joins in a row have brought neither the tree nor an error. */
        UNANSWERED,
        FAILED,
        JOINED,
        /** The tree is no longer wanted, and is kept for a moment in case it is wanted again. */
        HOLDING,
        LEAVING,
        ADMITTED
    }
}
