package io.espalier.te.search;

/**
 * Wong's dual ascent. Every tree must enter each set of nodes that holds a leaf and not the root, so the cheapest way in
 * is paid for, and taken off all the ways in. What is paid is a lower bound, and the arcs that end up free hold a good
 * tree.
 */
final class DualAscent {
    private final Problem problem;
    private final Digraph graph;
    private final long[] remaining;
    private final boolean[] active;
    private final Marks inside;
    private final Ints members = new Ints();
    private final Ints waysIn = new Ints();
    private long lowerBound;
    private long steps;

    /** The bound holds even if the steps run out. */
    DualAscent(Problem problem, long mostSteps) {
        this.problem = problem;
        graph = problem.graph;
        remaining = graph.cost.clone();
        active = new boolean[graph.nodes];
        inside = new Marks(graph.nodes);
        active[problem.root] = true;
        Heap fewestWaysIn = new Heap();
        for (int leaf : problem.leaves) {
            active[leaf] = true;
            fewestWaysIn.add(0, leaf);
        }
        while (!fewestWaysIn.isEmpty() && steps < mostSteps) {
            int leaf = fewestWaysIn.remove();
            long rival = fewestWaysIn.isEmpty() ? Integer.MAX_VALUE : fewestWaysIn.leastKey();
            active[leaf] = ascend(leaf, rival + rival / 4, mostSteps);
            if (active[leaf]) {
                fewestWaysIn.add(waysIn.size(), leaf);
            }
        }
    }

    long lowerBound() {
        return lowerBound;
    }

    /** A tree that keeps to the free arcs where it can. */
    Forest tree() {
        return Sweep.nearestLeafFirst(problem, arc -> remaining[arc] == 0 ? graph.cost[arc] / 2 : 2 * graph.cost[arc]);
    }

    /** Pays for the set around the leaf while it has few ways in. Returns false once another's set covers it. */
    private boolean ascend(int leaf, long mostWaysIn, long mostSteps) {
        inside.clear();
        members.clear();
        waysIn.clear();
        inside.add(leaf);
        members.add(leaf);
        while (widen(leaf)) {
            if (waysIn.size() > mostWaysIn || steps >= mostSteps) {
                return true;
            }
            pay();
        }
        return false;
    }

    /** Takes in all nodes with a free path to the leaf, unless the root or another active leaf is among them. */
    private boolean widen(int leaf) {
        while (members.size() > 0) {
            int node = members.removeLast();
            if (node != leaf && active[node]) {
                return false;
            }
            for (int arc = graph.firstIn[node]; arc < graph.firstIn[node + 1]; arc++) {
                steps++;
                if (remaining[arc] > 0) {
                    waysIn.add(arc);
                } else if (inside.add(graph.from[arc])) {
                    members.add(graph.from[arc]);
                }
            }
        }
        for (int i = waysIn.size() - 1; i >= 0; i--) {
            if (inside.has(graph.from[waysIn.get(i)])) {
                waysIn.take(i);
            }
        }
        return waysIn.size() > 0;
    }

    private void pay() {
        long price = Long.MAX_VALUE;
        for (int i = 0; i < waysIn.size(); i++) {
            price = Math.min(price, remaining[waysIn.get(i)]);
        }
        for (int i = 0; i < waysIn.size(); i++) {
            int arc = waysIn.get(i);
            remaining[arc] -= price;
            if (remaining[arc] == 0 && inside.add(graph.from[arc])) {
                members.add(graph.from[arc]);
            }
        }
        steps += waysIn.size();
        lowerBound += price;
    }
}
