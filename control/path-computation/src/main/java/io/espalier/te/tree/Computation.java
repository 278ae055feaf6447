package io.espalier.te.tree;

import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.search.Digraph;
import io.espalier.te.search.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Turns a request into a search. The constraints on links, and the paths that a graft keeps, decide which links the
 * search sees: a router on a kept path has no other link into it, so no answer can move it.
 */
final class Computation {
    private final TreeRequest request;
    private final TeDatabase database;
    private final Trunk trunk;

    Computation(TreeRequest request, TeDatabase database) {
        this.request = request;
        this.database = database;
        trunk = new Trunk(request, database);
    }

    Tree run() {
        List<String> wanted = request.leaves.stream()
                .filter(leaf -> database.has(leaf) && !trunk.reaches(leaf) && !trunk.isFull(leaf))
                .toList();
        if (!wanted.isEmpty()) {
            search(wanted);
        }
        List<String> reached = request.leaves.stream().filter(trunk::reaches).toList();
        return new Tree(request.root, reached, trunk.linkInto(), Diagnosis.of(request, database, trunk));
    }

    private void search(List<String> wanted) {
        // A leaf that cannot branch needs its one copy for itself.
        Set<String> ends =
                wanted.stream().filter(leaf -> !trunk.canBranch(leaf)).collect(Collectors.toSet());
        BitSet unbranching = new BitSet();
        for (int i = 0; i < database.nodes().size(); i++) {
            unbranching.set(i, !trunk.canBranch(database.nodes().get(i).name()));
        }
        Problem problem = new Problem(
                graph(ends),
                database.indexOf(request.root),
                wanted.stream().mapToInt(database::indexOf).toArray(),
                request.hopLimit,
                unbranching);
        int[] linkInto = request.objective == Objective.SHORTEST ? problem.shortestPaths() : problem.minimumCost();
        for (String leaf : wanted) {
            if (linkInto[database.indexOf(leaf)] >= 0) {
                Deque<TeLink> path = new ArrayDeque<>();
                String at = leaf;
                while (!at.equals(request.root) && !trunk.linkInto().containsKey(at)) {
                    path.addFirst(database.links().get(linkInto[database.indexOf(at)]));
                    at = path.getFirst().from();
                }
                trunk.add(leaf, path);
            }
        }
    }

    private Digraph graph(Set<String> ends) {
        List<Digraph.Arc> arcs = new ArrayList<>();
        for (int i = 0; i < database.links().size(); i++) {
            TeLink link = database.links().get(i);
            boolean kept = trunk.holds(link);
            if (kept || (!ends.contains(link.from()) && trunk.fits(link))) {
                long cost = kept && request.objective == Objective.MIN_COST ? 0 : link.metric();
                arcs.add(new Digraph.Arc(i, database.indexOf(link.from()), database.indexOf(link.to()), cost));
            }
        }
        return new Digraph(database.nodes().size(), arcs);
    }
}
