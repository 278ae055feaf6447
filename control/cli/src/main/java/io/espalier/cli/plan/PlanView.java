package io.espalier.cli.plan;

import io.espalier.computation.Obstacles;
import io.espalier.te.tree.Tree;
import java.math.BigDecimal;
import java.util.List;

/**
 * A plan for programs.
 *
 * @param links each as its two routers, the one nearer to the root first, and after the link above it
 * @param metrics those of the links, in the same order
 */
record PlanView(
        BigDecimal cost,
        BigDecimal shortestPathCost,
        String objective,
        String root,
        List<String> leaves,
        List<List<String>> links,
        List<BigDecimal> metrics,
        List<Unreached> unreached) {
    record Unreached(String leaf, List<String> constraints, String text) {}

    static PlanView of(Plan plan) {
        Tree tree = plan.tree();
        return new PlanView(
                plan.file().inFileUnits(tree.cost()),
                plan.file().inFileUnits(plan.shortest().cost()),
                Plan.word(plan.objective()),
                tree.root(),
                tree.leaves(),
                tree.links().stream()
                        .map(link -> List.of(link.from(), link.to()))
                        .toList(),
                tree.links().stream()
                        .map(link -> plan.file().inFileUnits(link.metric()))
                        .toList(),
                tree.unreached().entrySet().stream()
                        .map(leaf -> new Unreached(
                                leaf.getKey(),
                                leaf.getValue().stream()
                                        .map(Obstacles::constraint)
                                        .toList(),
                                Obstacles.describe(leaf.getValue())))
                        .toList());
    }
}
