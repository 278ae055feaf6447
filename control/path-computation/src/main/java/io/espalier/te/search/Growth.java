package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * Grows a tree one leaf at a time, within the hop limit and around the nodes that cannot branch. An early leaf can shut
 * a later one out, so it tries again with those that were left out in front.
 */
final class Growth {
    /** Attempts while a leaf is missing, and attempts in any case. */
    private static final int MOST_ATTEMPTS = 2000;

    private static final int FEWEST_ATTEMPTS = 8;
    private static final long MOST_STEPS = 20_000_000;

    private final Problem problem;
    private final long[] distances;
    private final boolean byDistance;
    private final int[] anyDepth;
    private final Random random = new Random(1);
    private final List<Integer> order;
    private long steps;

    private Growth(Problem problem, long[] distances, boolean byDistance) {
        this.problem = problem;
        this.distances = distances;
        this.byDistance = byDistance;
        anyDepth = Joiner.anyDepth(problem);
        order = new ArrayList<>(Arrays.stream(problem.leaves).boxed().toList());
        order.sort(Comparator.comparingLong(leaf -> distances[leaf]));
    }

    /** The shortest-path tree if that keeps the limits, and otherwise one whose leaves are near the root in sum. */
    static Forest shortest(Problem problem) {
        Sweep sweep = Sweep.cheapest(problem);
        Forest tree = Forest.of(problem, sweep.arcInto);
        return tree.keepsLimits() ? tree : new Growth(problem, sweep.distance, true).best();
    }

    /** A tree that keeps the limits and costs little. */
    static Forest cheap(Problem problem) {
        return new Growth(problem, Sweep.cheapest(problem).distance, false).best();
    }

    private Forest best() {
        Comparator<Forest> merit =
                Comparator.comparingInt(Forest::reachedLeaves).reversed().thenComparingLong(this::score);
        int[] safe = problem.limitsHops() ? safeDepths() : anyDepth;
        Forest best = grow(safe, 0);
        for (int attempt = 1; attempt < MOST_ATTEMPTS && steps < MOST_STEPS; attempt++) {
            boolean late = attempt >= FEWEST_ATTEMPTS;
            if (late && best.reachedLeaves() == problem.leaves.length) {
                break;
            }
            Forest tree = late
                    ? grow(shunningSome(random.nextBoolean() ? safe : anyDepth), random.nextLong())
                    : grow(anyDepth, 0);
            best = merit.compare(tree, best) < 0 ? tree : best;
            Collections.shuffle(order, random);
            order.sort(Comparator.comparing(tree::isAttached));
        }
        return best;
    }

    /** A leaf that finds no path within the preferred depths takes any. */
    private Forest grow(int[] preferred, long noise) {
        Forest tree = new Forest(problem);
        Joiner joiner = new Joiner(tree, byDistance ? distances : null);
        joiner.setNoise(noise);
        for (int leaf : order) {
            for (int[] deepest : List.of(preferred, anyDepth)) {
                if (!tree.isAttached(leaf)) {
                    joiner.setDeepest(deepest);
                    joiner.join(leaf, Sweep.FAR, true);
                }
            }
        }
        steps += joiner.steps() + problem.graph.nodes;
        return tree;
    }

    /** Keeps paths away from some nodes, or makes them reach those early, so that other ways get their turn. */
    private int[] shunningSome(int[] depths) {
        int[] deepest = depths.clone();
        int oneIn = 2 + random.nextInt(4);
        for (int node = 0; node < deepest.length; node++) {
            if (random.nextInt(oneIn) == 0) {
                boolean early = problem.limitsHops() && (problem.isTerminal(node) || random.nextBoolean());
                deepest[node] = early ? random.nextInt(deepest[node] + 1) : 0;
            }
        }
        return deepest;
    }

    /**
     * Depths that leave every leaf its path of fewest hops. A tree whose nodes lie no deeper can always take the next
     * leaf, from the last of its nodes on that path, so a hop limit alone never costs a leaf that is within it.
     */
    private int[] safeDepths() {
        Forest fewest = Forest.of(problem, Sweep.fewestHops(problem).arcInto);
        Ints levels = new Ints();
        fewest.listFrom(problem.root, levels);
        int[] deepest = anyDepth.clone();
        while (levels.size() > 0) {
            int node = levels.removeLast();
            int parent = fewest.parent(node);
            if (parent != NONE) {
                deepest[parent] = Math.min(deepest[parent], deepest[node] - 1);
            }
        }
        return deepest;
    }

    private long score(Forest tree) {
        if (!byDistance) {
            return tree.cost();
        }
        long[] along = tree.alongPaths(arc -> problem.graph.cost[arc]);
        return (long) Arrays.stream(problem.leaves)
                .mapToDouble(leaf -> (double) along[leaf])
                .sum();
    }
}
