package io.espalier.cli.plan;

import io.espalier.te.tree.Objective;
import io.espalier.te.tree.Tree;
import io.espalier.topology.TopologyFile;
import java.util.Locale;

/** A computed tree, and the shortest-path tree to compare it with. */
record Plan(TopologyFile file, Objective objective, Tree tree, Tree shortest) {
    static String word(Objective objective) {
        return objective.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A metric, or a sum of them, in the file's own unit. */
    String text(long metric) {
        return file.inFileUnits(metric).toPlainString();
    }

    String summary() {
        String size = tree.leaves().size()
                + (tree.leaves().size() == 1 ? " leaf, " : " leaves, ")
                + tree.links().size()
                + (tree.links().size() == 1 ? " link" : " links");
        if (objective == Objective.SHORTEST) {
            return "Shortest-path tree: " + size + ", cost " + text(tree.cost()) + ".";
        }
        long saved = shortest.cost() - tree.cost();
        boolean comparable = saved > 0 && shortest.leaves().equals(tree.leaves());
        return "Minimum-cost tree: " + size + ", cost " + text(tree.cost()) + ". The shortest-path tree costs "
                + text(shortest.cost())
                + (comparable
                        ? String.format(Locale.ROOT, ", so this one saves %.1f%%.", 100.0 * saved / shortest.cost())
                        : ".");
    }
}
