package io.espalier.te.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Looks for the cheapest tree: builds a few, and anneals the best of them, unless it meets the lower bound. */
final class SteinerSearch {
    private static final long STEPS_PER_TREE_ARC = 40_000;
    private static final long STEPS_PER_GRAPH_ARC = 3_000;
    private static final long MOST_STEPS = 400_000_000;
    private static final long MOST_ASCENT_STEPS = 100_000_000;
    // Temperatures, as parts of the median cost of the tree's arcs.
    private static final double HOT = 0.4;
    private static final double WARM = 0.1;
    private static final double COLD = 0.025;

    private static final Comparator<Forest> MERIT =
            Comparator.comparingInt(Forest::reachedLeaves).reversed().thenComparingLong(Forest::cost);

    private SteinerSearch() {}

    static int[] run(Problem asked) {
        DualAscent ascent = new DualAscent(asked, MOST_ASCENT_STEPS);
        Forest start = start(asked, ascent);
        boolean whole = start.reachedLeaves() == asked.leaves.length;
        long lowerBound = whole ? ascent.lowerBound() : 0;
        Forest best = Forest.of(asked.withLeaves(start::isAttached), start.arcs());
        if (best.cost() <= lowerBound) {
            return best.arcs();
        }
        double unit = medianArcCost(best);
        long budget = Math.min(MOST_STEPS, STEPS_PER_TREE_ARC * best.size() + STEPS_PER_GRAPH_ARC * asked.graph.arcs());
        // A large tree may not recover from the heat within its steps, so a cool search comes first and last.
        best = new Annealing(best, lowerBound, 1).cool(WARM * unit, COLD * unit, budget / 5);
        best = new Annealing(best, lowerBound, 2).cool(HOT * unit, COLD * unit, budget * 3 / 5);
        return new Annealing(best, lowerBound, 3)
                .cool(WARM * unit, COLD * unit, budget / 5)
                .arcs();
    }

    private static Forest start(Problem problem, DualAscent ascent) {
        List<Forest> trees = new ArrayList<>(
                List.of(ascent.tree(), Sweep.nearestLeafFirst(problem, arc -> problem.graph.cost[arc])));
        if (trees.removeIf(tree -> !tree.keepsLimits())) {
            trees.add(Growth.cheap(problem));
        }
        trees.add(Growth.shortest(problem));
        return Collections.min(trees, MERIT);
    }

    private static long medianArcCost(Forest tree) {
        long[] costs = IntStream.range(0, tree.size())
                .mapToLong(i -> tree.problem.graph.cost[tree.arcInto(tree.attachedNode(i))])
                .filter(cost -> cost > 0)
                .sorted()
                .toArray();
        return costs[costs.length / 2];
    }
}
