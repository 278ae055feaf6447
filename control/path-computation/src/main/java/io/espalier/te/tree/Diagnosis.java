package io.espalier.te.tree;

import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.search.Digraph;
import io.espalier.te.search.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds, for each leaf that was left out, the way to it that has least against it, and names what that is. */
final class Diagnosis {
    private final TreeRequest request;
    private final TeDatabase database;
    private final Trunk tree;

    private Diagnosis(TreeRequest request, TeDatabase database, Trunk tree) {
        this.request = request;
        this.database = database;
        this.tree = tree;
    }

    static Map<String, List<Obstacle>> of(TreeRequest request, TeDatabase database, Trunk tree) {
        List<String> missing =
                request.leaves.stream().filter(leaf -> !tree.reaches(leaf)).toList();
        Map<String, List<Obstacle>> found = new LinkedHashMap<>();
        if (!missing.isEmpty()) {
            Diagnosis diagnosis = new Diagnosis(request, database, tree);
            int[] ways = diagnosis.ways(missing);
            missing.forEach(leaf -> found.put(leaf, diagnosis.obstaclesTo(leaf, ways)));
        }
        return found;
    }

    /** One obstacle outweighs any number of hops. */
    private int[] ways(List<String> leaves) {
        int nodes = database.nodes().size();
        List<Digraph.Arc> arcs = new ArrayList<>();
        for (int i = 0; i < database.links().size(); i++) {
            TeLink link = database.links().get(i);
            if (tree.admits(link)) {
                long weight = 1 + (long) nodes * obstaclesOn(link).size();
                arcs.add(new Digraph.Arc(i, database.indexOf(link.from()), database.indexOf(link.to()), weight));
            }
        }
        int[] ends = leaves.stream()
                .filter(database::has)
                .mapToInt(database::indexOf)
                .toArray();
        return new Problem(
                        new Digraph(nodes, arcs), database.indexOf(request.root), ends, Problem.ANY_HOPS, new BitSet())
                .shortestPaths();
    }

    private List<Obstacle> obstaclesOn(TeLink link) {
        List<Obstacle> found = new ArrayList<>(request.obstaclesOn(link));
        if (!tree.holds(link) && tree.isFull(link.from())) {
            found.add(new Obstacle.CannotBranch(link.from()));
        }
        return found;
    }

    /** Of each kind of obstacle, the one nearest to the root. */
    private List<Obstacle> obstaclesTo(String leaf, int[] ways) {
        if (!database.has(leaf) || ways[database.indexOf(leaf)] < 0) {
            return List.of(new Obstacle.Disconnected());
        }
        Map<Class<?>, Obstacle> byKind = new LinkedHashMap<>();
        if (tree.isFull(leaf)) {
            byKind.put(Obstacle.CannotBranch.class, new Obstacle.CannotBranch(leaf));
        }
        int hops = 0;
        for (String at = leaf; !at.equals(request.root); hops++) {
            TeLink link = database.links().get(ways[database.indexOf(at)]);
            obstaclesOn(link).forEach(obstacle -> byKind.put(obstacle.getClass(), obstacle));
            at = link.from();
        }
        if (hops > request.hopLimit) {
            byKind.put(Obstacle.HopLimit.class, new Obstacle.HopLimit(hops));
        }
        return List.copyOf(byKind.values());
    }
}
