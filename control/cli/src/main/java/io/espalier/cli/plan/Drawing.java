package io.espalier.cli.plan;

import io.espalier.te.database.TeLink;
import io.espalier.text.PlainText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A plan for people. A line follows the tree until it forks, and a leaf has its distance from the root in brackets. */
final class Drawing {
    /** Beyond this the margin stops growing, or a long tree would take the square of its size to draw. */
    private static final int WIDEST_MARGIN = 300;

    /** @param distance that of the router where the link starts */
    private record Fork(TeLink link, long distance, String margin, boolean last) {}

    private final Plan plan;
    private final Set<String> leaves;
    private final Map<String, List<TeLink>> branches;
    private final Deque<Fork> undrawn = new ArrayDeque<>();
    private final StringBuilder text = new StringBuilder();

    private Drawing(Plan plan) {
        this.plan = plan;
        leaves = Set.copyOf(plan.tree().leaves());
        branches = plan.tree().links().stream().collect(Collectors.groupingBy(TeLink::from));
    }

    static String of(Plan plan) {
        return new Drawing(plan).draw();
    }

    private String draw() {
        text.append(PlainText.of(plan.tree().root())).append('\n');
        fork(plan.tree().root(), 0, "");
        while (!undrawn.isEmpty()) {
            drawLine(undrawn.pop());
        }
        text.append('\n').append(plan.summary()).append('\n');
        int withoutMetric = plan.file().withoutMetric();
        if (withoutMetric > 0) {
            text.append("A link without a metric counts 1; the file has ")
                    .append(withoutMetric)
                    .append(".\n");
        }
        return text.toString();
    }

    private void drawLine(Fork start) {
        text.append(start.margin()).append(start.last() ? '└' : '├');
        long distance = start.distance();
        List<TeLink> next = List.of(start.link());
        String router = start.link().from();
        for (String gap = ""; next.size() == 1; gap = " ") {
            router = next.get(0).to();
            distance += next.get(0).metric();
            text.append(gap).append("─ ").append(PlainText.of(router));
            if (leaves.contains(router)) {
                text.append(" [").append(plan.text(distance)).append(']');
            }
            next = branches.getOrDefault(router, List.of());
        }
        text.append('\n');
        boolean full = start.margin().length() >= WIDEST_MARGIN;
        fork(router, distance, start.margin() + (full ? "" : start.last() ? "   " : "│  "));
    }

    private void fork(String router, long distance, String margin) {
        List<TeLink> links = branches.getOrDefault(router, List.of());
        for (int i = links.size() - 1; i >= 0; i--) {
            undrawn.push(new Fork(links.get(i), distance, margin, i == links.size() - 1));
        }
    }
}
