package io.espalier.te.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A directed graph in flat arrays. The arcs into a node are numbered one after another, the cheapest first. */
public final class Digraph {
    /** No node, or no arc. */
    static final int NONE = -1;

    final int nodes;
    final int[] from;
    final int[] to;
    final long[] cost;
    /** The arc that joins the same nodes the other way. */
    final int[] reverse;
    /** The arcs into node v run from {@code firstIn[v]} up to {@code firstIn[v + 1]}. */
    final int[] firstIn;
    /** The same, for the positions in {@link #out} of the arcs that leave v. */
    final int[] firstOut;

    final int[] out;
    private final int[] id;

    /** An arc, with the ID that the caller knows it by. */
    public record Arc(int id, int from, int to, long cost) {}

    /** Of parallel arcs only the cheapest is kept, and on a tie the first. */
    public Digraph(int nodes, List<Arc> given) {
        List<Arc> arcs = withoutParallels(nodes, given);
        this.nodes = nodes;
        id = arcs.stream().mapToInt(Arc::id).toArray();
        from = arcs.stream().mapToInt(Arc::from).toArray();
        to = arcs.stream().mapToInt(Arc::to).toArray();
        cost = arcs.stream().mapToLong(Arc::cost).toArray();
        firstIn = offsets(nodes, to);
        firstOut = offsets(nodes, from);
        out = new int[from.length];
        int[] free = firstOut.clone();
        for (int arc = 0; arc < from.length; arc++) {
            out[free[from[arc]]++] = arc;
        }
        reverse = reverseArcs();
    }

    static int[] noneFor(int size) {
        int[] array = new int[size];
        Arrays.fill(array, NONE);
        return array;
    }

    int arcs() {
        return from.length;
    }

    /** Turns the arc into each node, or {@link #NONE}, into the caller's numbers. */
    int[] ids(int[] arcs) {
        return Arrays.stream(arcs).map(arc -> arc == NONE ? NONE : id[arc]).toArray();
    }

    private static List<Arc> withoutParallels(int nodes, List<Arc> given) {
        List<Arc> sorted = new ArrayList<>(given);
        sorted.sort((a, b) -> a.to != b.to ? Integer.compare(a.to, b.to) : Long.compare(a.cost, b.cost));
        List<Arc> kept = new ArrayList<>(sorted.size());
        int[] lastTarget = noneFor(nodes);
        for (Arc arc : sorted) {
            if (arc.from != arc.to && lastTarget[arc.from] != arc.to) {
                lastTarget[arc.from] = arc.to;
                kept.add(arc);
            }
        }
        return kept;
    }

    private static int[] offsets(int nodes, int[] ends) {
        int[] first = new int[nodes + 1];
        for (int node : ends) {
            first[node + 1]++;
        }
        for (int node = 0; node < nodes; node++) {
            first[node + 1] += first[node];
        }
        return first;
    }

    private int[] reverseArcs() {
        int[] opposite = noneFor(arcs());
        int[] arriving = noneFor(nodes);
        for (int node = 0; node < nodes; node++) {
            for (int arc = firstIn[node]; arc < firstIn[node + 1]; arc++) {
                arriving[from[arc]] = arc;
            }
            for (int i = firstOut[node]; i < firstOut[node + 1]; i++) {
                int back = arriving[to[out[i]]];
                if (back != NONE && to[back] == node) {
                    opposite[out[i]] = back;
                }
            }
        }
        return opposite;
    }
}
