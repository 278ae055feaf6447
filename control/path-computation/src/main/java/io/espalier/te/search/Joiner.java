package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;
import static io.espalier.te.search.Sweep.FAR;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Joins a fragment to the rest of its forest by the cheapest path that keeps every limit. It searches backwards from the
 * fragment. Under a hop limit it keeps, for each node, every path that is not both dearer and longer than another.
 */
final class Joiner {
    private final Forest forest;
    private final Problem problem;
    private final Digraph graph;
    /** For each node, the least that the way from the root to it can add to a path; all zero if that way is free. */
    private final long[] leastAbove;

    private final boolean chargesFromRoot;
    /** For each node, the most hops that it may be from the root. */
    private int[] deepest;

    private final Ints fragment = new Ints();
    private final Marks inFragment;
    /** For each node of the fragment, what turning the arcs round to hang the fragment from it would cost. */
    private final long[] turning;

    private final Marks seen;
    private final long[] cheapestSeen;
    private final int[] hopsAtCheapest;
    private final int[] mostHopsSettled;

    // A label is a path into the fragment: its first arc, the label of the rest, and how deep its start may lie.
    private final Ints labelArc = new Ints();
    private final Ints labelRest = new Ints();
    private final Ints labelHops = new Ints();
    private final Heap heap = new Heap();

    private int best;
    private long bound;
    private long noise;
    private long steps;

    /** @param distances if given, a path is charged from the root, and these are the shortest distances from there */
    Joiner(Forest forest, long @Nullable [] distances) {
        this.forest = forest;
        problem = forest.problem;
        deepest = anyDepth(problem);
        graph = problem.graph;
        chargesFromRoot = distances != null;
        leastAbove = distances != null ? distances : new long[graph.nodes];
        inFragment = new Marks(graph.nodes);
        seen = new Marks(graph.nodes);
        turning = new long[graph.nodes];
        cheapestSeen = new long[graph.nodes];
        hopsAtCheapest = new int[graph.nodes];
        mostHopsSettled = new int[graph.nodes];
    }

    /** Lets every node lie as deep as the hop limit. */
    static int[] anyDepth(Problem problem) {
        int[] deepest = new int[problem.graph.nodes];
        Arrays.fill(deepest, problem.hopLimit);
        return deepest;
    }

    /** A measure of the work done so far. */
    long steps() {
        return steps;
    }

    void setDeepest(int[] hops) {
        deepest = hops;
    }

    /** Makes each arc seem up to twice as dear, by chance from this seed; zero turns that off. */
    void setNoise(long seed) {
        noise = seed;
    }

    /**
     * Looks for the path, and lays it.
     *
     * @param top the node that the fragment hangs from
     * @param budget the most that the path may cost
     * @param toRoot whether the path must start in the root's part, and not in another fragment
     * @return whether there is such a path; if not, nothing has changed
     */
    boolean join(int top, long budget, boolean toRoot) {
        best = NONE;
        bound = Math.min(FAR, (noise == 0 ? budget : 2 * budget) + 1);
        heap.clear();
        seen.clear();
        labelArc.clear();
        labelRest.clear();
        labelHops.clear();
        boolean rooted = toRoot || problem.limitsHops();
        startFrom(top, rooted);
        while (!heap.isEmpty() && heap.leastKey() < bound) {
            long key = heap.leastKey();
            int label = heap.remove();
            int node = graph.from[labelArc.get(label)];
            steps += 2;
            if (labelHops.get(label) > mostHopsSettled[node]) {
                mostHopsSettled[node] = labelHops.get(label);
                extend(node, label, key - leastAbove[node], labelHops.get(label), rooted);
            }
        }
        if (best != NONE) {
            attach();
        }
        return best != NONE;
    }

    private void startFrom(int top, boolean rooted) {
        forest.listFrom(top, fragment);
        steps += fragment.size();
        inFragment.clear();
        for (int i = 0; i < fragment.size(); i++) {
            inFragment.add(fragment.get(i));
        }
        int height = 0;
        for (int node = fragment.get(fragment.size() - 1); node != top; node = forest.parent(node)) {
            height++;
        }
        extend(top, NONE, 0, problem.limitsHops() ? deepest[top] - height : Problem.ANY_HOPS, rooted);
        turning[top] = 0;
        for (int i = 1; i < fragment.size() && !rooted; i++) {
            int node = fragment.get(i);
            int arc = forest.arcInto(node);
            long above = turning[graph.from[arc]];
            boolean oneWay = above == FAR || graph.reverse[arc] == NONE;
            turning[node] = oneWay ? FAR : above + graph.cost[graph.reverse[arc]] - graph.cost[arc];
            if (!oneWay && forest.hasRoom(node)) {
                extend(node, NONE, turning[node], Problem.ANY_HOPS, false);
            }
        }
    }

    private void extend(int node, int label, long cost, int hops, boolean rooted) {
        int hopsLeft = problem.limitsHops() ? hops - 1 : hops;
        for (int arc = graph.firstIn[node]; arc < graph.firstIn[node + 1] && hopsLeft >= 0; arc++) {
            if (cost + graph.cost[arc] >= bound) {
                return;
            }
            steps++;
            int previous = graph.from[arc];
            if (inFragment.has(previous)) {
                continue;
            }
            long further = cost + seemingCost(arc);
            if (!forest.holds(previous) || (rooted && isLoneLeaf(previous))) {
                pass(arc, label, further, Math.min(hopsLeft, deepest[previous]));
            } else if (forest.hasRoom(previous)) {
                long total = further + (rooted ? chargeAbove(previous, hopsLeft) : 0);
                if (total < bound) {
                    bound = total;
                    best = newLabel(arc, label, hopsLeft);
                }
            }
        }
    }

    private boolean isLoneLeaf(int node) {
        return node != problem.root && !forest.isAttached(node) && forest.firstChild(node) == NONE;
    }

    private void pass(int arc, int rest, long cost, int hops) {
        int node = graph.from[arc];
        if (seen.add(node)) {
            mostHopsSettled[node] = 0;
            cheapestSeen[node] = FAR;
        }
        if (cost < cheapestSeen[node]) {
            cheapestSeen[node] = cost;
            hopsAtCheapest[node] = hops;
        } else if (hops <= hopsAtCheapest[node]) {
            return;
        }
        heap.add(cost + leastAbove[node], newLabel(arc, rest, hops));
    }

    /** What starting at this node adds to a path: {@link Sweep#FAR} unless it is within so many hops of the root. */
    private long chargeAbove(int start, int hops) {
        long distance = 0;
        int node = start;
        for (int depth = 0; depth < hops && forest.isAttached(node); depth++) {
            distance += graph.cost[forest.arcInto(node)];
            node = forest.parent(node);
            steps++;
        }
        if (node != problem.root) {
            return FAR;
        }
        return chargesFromRoot ? distance : 0;
    }

    private long seemingCost(int arc) {
        if (noise == 0) {
            return graph.cost[arc];
        }
        long mixed = (arc + noise) * 0x9E3779B97F4A7C15L;
        long chance = ((mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L) >>> 56;
        return graph.cost[arc] + (((graph.cost[arc] + 1) * chance) >>> 8);
    }

    private int newLabel(int arc, int rest, int hops) {
        labelArc.add(arc);
        labelRest.add(rest);
        labelHops.add(hops);
        return labelArc.size() - 1;
    }

    /** Lays the best path, and turns round the arcs between its end and the fragment's top. */
    private void attach() {
        int displaced = NONE;
        for (int label = best; label != NONE; label = labelRest.get(label)) {
            displaced = lay(labelArc.get(label));
        }
        while (displaced != NONE) {
            displaced = lay(graph.reverse[displaced]);
        }
    }

    private int lay(int arc) {
        int displaced = forest.arcInto(graph.to[arc]);
        forest.setArc(graph.to[arc], arc);
        return displaced;
    }
}
