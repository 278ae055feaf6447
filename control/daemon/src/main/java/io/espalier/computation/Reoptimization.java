package io.espalier.computation;

import org.jspecify.annotations.Nullable;

/**
 * What came of re-optimizing one tunnel.
 *
 * @param moving whether a new LSP is being signalled, which takes over once it is up
 * @param costBefore null, as the cost is, if the tunnel has no computed tree
 */
public record Reoptimization(
        String name,
        boolean moving,
        @Nullable Long costBefore,
        @Nullable Long cost) {}
