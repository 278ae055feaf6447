package io.espalier.rsvp.engine.join;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.TreeId;
import org.jspecify.annotations.Nullable;

/** Something that happened to a leaf's membership of a tree. */
public record JoinEvent(
        Kind kind, TreeId tree, IpAddress leaf, @Nullable Failure failure) {
    /** What happened. The first four are told at the leaf, and the others at the ingress. */
    public enum Kind {
        JOIN_SENT,
        /** A JoinErr came, with another error than the last. */
        JOIN_FAILED,
        /** Several Joins in a row have brought neither the tree nor an error. */
        JOIN_UNANSWERED,
        LEAVE_SENT,
        LEAF_JOINED,
        LEAF_LEFT,
        /** The leaf stopped repeating its Join. */
        LEAF_VANISHED,
        /** A new configuration no longer admits the leaf. */
        LEAF_EXPELLED
    }
}
