package io.espalier.cli.plan;

import io.espalier.te.database.TeLink;
import io.espalier.te.tree.Tree;
import io.espalier.text.PlainText;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** A plan for Graphviz. Nodes go by numbers, so a router's name appears only in a label, where it is escaped. */
final class Dot {
    private final StringBuilder text = new StringBuilder();
    private final Map<String, Integer> numbers = new HashMap<>();

    private Dot() {}

    static String of(Plan plan) {
        return new Dot().write(plan);
    }

    private String write(Plan plan) {
        Tree tree = plan.tree();
        Set<String> leaves = Set.copyOf(tree.leaves());
        text.append("digraph tree {\n  rankdir=LR;\n  label=")
                .append(label(plan.summary()))
                .append(";\n");
        node(tree.root(), ", shape=box, style=bold");
        for (TeLink link : tree.links()) {
            node(link.to(), leaves.contains(link.to()) ? ", peripheries=2" : "");
            text.append("  n" + numbers.get(link.from()) + " -> n" + numbers.get(link.to()) + " [label="
                    + label(plan.text(link.metric())) + "];\n");
        }
        tree.unreached().keySet().stream()
                .filter(leaf -> !numbers.containsKey(leaf))
                .forEach(leaf -> node(leaf, ", style=dashed"));
        return text.append("}\n").toString();
    }

    private void node(String router, String style) {
        numbers.put(router, numbers.size());
        text.append("  n" + numbers.get(router) + " [label=" + label(router) + style + "];\n");
    }

    /** Graphviz reads both backslash escapes and HTML entities in a label. */
    private static String label(String name) {
        return '"'
                + PlainText.of(name).replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;")
                + '"';
    }
}
