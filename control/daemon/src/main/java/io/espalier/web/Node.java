package io.espalier.web;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A router of a tree, with the link into it.
 *
 * @param state {@code transit}, or a leaf's: {@code up}, {@code pending} or {@code down}
 * @param bytes sent on the link so far, if the router before it is watched
 * @param bypass whether the link's traffic is taking a bypass
 */
record Node(
        String name,
        String address,
        String state,
        @Nullable Integer label,
        @Nullable Long bytes,
        boolean bypass,
        @Nullable String error,
        List<Node> children) {}
