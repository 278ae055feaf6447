package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * A tree to be found. Each answer gives, for every node, the ID of the tree's arc into it, or -1. A leaf that the search
 * cannot reach within the limits is left out.
 */
public final class Problem {
    /** The hop limit of a problem that has none. */
    public static final int ANY_HOPS = Integer.MAX_VALUE;

    final Digraph graph;
    final int root;
    final int[] leaves;
    final int hopLimit;
    /** The nodes that at most one arc of the tree may leave. */
    final BitSet unbranching;

    private final boolean[] terminal;

    public Problem(Digraph graph, int root, int[] leaves, int hopLimit, BitSet unbranching) {
        this.graph = graph;
        this.root = root;
        this.leaves = Arrays.stream(leaves)
                .filter(leaf -> leaf != root)
                .sorted()
                .distinct()
                .toArray();
        this.hopLimit = hopLimit >= graph.nodes ? ANY_HOPS : hopLimit;
        this.unbranching = (BitSet) unbranching.clone();
        terminal = new boolean[graph.nodes];
        terminal[root] = true;
        for (int leaf : leaves) {
            terminal[leaf] = true;
        }
    }

    /** The tree that brings each leaf as near to the root as it can be. */
    public int[] shortestPaths() {
        return graph.ids(Growth.shortest(withinReach()).arcs());
    }

    /** A tree whose arcs cost little in all, and no more than those of {@link #shortestPaths} for as many leaves. */
    public int[] minimumCost() {
        return graph.ids(SteinerSearch.run(withinReach()));
    }

    /** Whether the node is the root or a leaf. */
    boolean isTerminal(int node) {
        return terminal[node];
    }

    boolean limitsHops() {
        return hopLimit != ANY_HOPS;
    }

    Problem withLeaves(IntPredicate kept) {
        return new Problem(graph, root, Arrays.stream(leaves).filter(kept).toArray(), hopLimit, unbranching);
    }

    private Problem withinReach() {
        Sweep fewest = Sweep.fewestHops(this);
        return withLeaves(leaf -> fewest.arcInto[leaf] != NONE && fewest.distance[leaf] <= hopLimit);
    }
}
