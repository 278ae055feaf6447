package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** Dijkstra's search outwards from the root. It heeds neither the hop limit nor the nodes that cannot branch. */
final class Sweep {
    /** The distance of a node that cannot be reached. Two of them can be added without overflow. */
    static final long FAR = Long.MAX_VALUE / 4;

    final long[] distance;
    final int[] arcInto;

    private final Digraph graph;
    private final IntToLongFunction length;
    private final int[] hops;
    private final Heap heap = new Heap();

    private Sweep(Problem problem, IntToLongFunction length) {
        this.graph = problem.graph;
        this.length = length;
        distance = new long[graph.nodes];
        Arrays.fill(distance, FAR);
        arcInto = Digraph.noneFor(graph.nodes);
        hops = new int[graph.nodes];
        distance[problem.root] = 0;
        heap.add(0, problem.root);
    }

    static Sweep cheapest(Problem problem) {
        return new Sweep(problem, arc -> problem.graph.cost[arc]).toEveryNode();
    }

    static Sweep fewestHops(Problem problem) {
        return new Sweep(problem, arc -> 1).toEveryNode();
    }

    /** Takahashi and Matsuyama's tree: the leaf that is nearest to the tree joins it, until none is left. */
    static Forest nearestLeafFirst(Problem problem, IntToLongFunction length) {
        Sweep sweep = new Sweep(problem, length);
        Forest tree = new Forest(problem);
        int missing = problem.leaves.length;
        while (missing > 0 && !sweep.heap.isEmpty()) {
            int node = sweep.settleNext();
            if (node != NONE && problem.isTerminal(node)) {
                for (int on = node; on != problem.root && !tree.isAttached(on); on = tree.parent(on)) {
                    tree.setArc(on, sweep.arcInto[on]);
                    missing -= problem.isTerminal(on) ? 1 : 0;
                    sweep.distance[on] = 0;
                    sweep.hops[on] = 0;
                    sweep.heap.add(0, on);
                }
            }
        }
        return tree;
    }

    private Sweep toEveryNode() {
        while (!heap.isEmpty()) {
            settleNext();
        }
        return this;
    }

    /** Returns the node, or {@link Digraph#NONE} if the heap's next entry was out of date. */
    private int settleNext() {
        long reached = heap.leastKey();
        int node = heap.remove();
        if (reached > distance[node]) {
            return NONE;
        }
        for (int i = graph.firstOut[node]; i < graph.firstOut[node + 1]; i++) {
            int arc = graph.out[i];
            int next = graph.to[arc];
            long further = reached + length.applyAsLong(arc);
            if (further < distance[next] || (further == distance[next] && hops[node] + 1 < hops[next])) {
                distance[next] = further;
                hops[next] = hops[node] + 1;
                arcInto[next] = arc;
                heap.add(further, next);
            }
        }
        return node;
    }
}
