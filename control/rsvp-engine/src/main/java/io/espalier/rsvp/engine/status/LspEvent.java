package io.espalier.rsvp.engine.status;

import io.espalier.address.IpAddress;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to an LSP. Only its ingress, and the leaf itself, report on a leaf.
 *
 * @param name the tunnel's name. It may come from a neighbour, and hold any character.
 * @param leaf the leaf concerned, if one is
 * @param failure the cause, if one is known
 */
public record LspEvent(
        Kind kind,
        String name,
        TreeId tree,
        int lspId,
        @Nullable IpAddress leaf,
        @Nullable Failure failure) {
    /** What happened. */
    public enum Kind {
        /** The router has begun to hold state for the LSP. */
        LSP_CREATED,
        /** The router holds no more state for the LSP. */
        LSP_REMOVED,
        /** The tunnel's traffic has moved to this LSP. */
        SWITCHED,
        LEAF_UP,
        LEAF_DOWN,
        LEAF_PRUNED,
        /** The LSP lost its bandwidth on a link of this router to one of higher priority. */
        PREEMPTED,
        /** A neighbour stopped refreshing some of the LSP's state. */
        TIMED_OUT,
        /** A ResvConf reached this leaf. */
        CONFIRMED,
        /** A Notify message, a ResvErr, or a PathErr that is only advice ended here. */
        NOTIFIED
    }
}
