package io.espalier.te.tree;

import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeLink;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A computed tree. Every link leads to a leaf, and no router has two links into it. */
public final class Tree {
    private final String root;
    private final List<String> leaves;
    private final Map<String, TeLink> linkInto;
    private final Map<String, List<Obstacle>> unreached;

    /** @param linkInto with each link after the one above it */
    Tree(String root, List<String> leaves, Map<String, TeLink> linkInto, Map<String, List<Obstacle>> unreached) {
        this.root = root;
        this.leaves = leaves;
        this.linkInto = linkInto;
        this.unreached = Collections.unmodifiableMap(unreached);
    }

    public String root() {
        return root;
    }

    /** The leaves that it reaches, in the order of the request. */
    public List<String> leaves() {
        return leaves;
    }

    /** The leaves that it does not reach, each with what blocks the way that has least against it. */
    public Map<String, List<Obstacle>> unreached() {
        return unreached;
    }

    /** Each link comes after the one above it. */
    public List<TeLink> links() {
        return List.copyOf(linkInto.values());
    }

    /** The metrics of all links. */
    public long cost() {
        return linkInto.values().stream().mapToLong(TeLink::metric).sum();
    }

    /** The links from the root to a router; none if that is not on the tree. */
    public List<TeLink> pathTo(String router) {
        Deque<TeLink> path = new ArrayDeque<>();
        for (TeLink link = linkInto.get(router); link != null; link = linkInto.get(link.from())) {
            path.addFirst(link);
        }
        return List.copyOf(path);
    }

    /** The path to each leaf, as {@link TreeRequest#keeping} takes it. */
    public Map<String, List<LinkId>> paths() {
        Map<String, List<LinkId>> paths = new LinkedHashMap<>();
        leaves.forEach(
                leaf -> paths.put(leaf, pathTo(leaf).stream().map(TeLink::id).toList()));
        return paths;
    }

    /** What the objective wants small: the cost, or the sum of the leaves' distances from the root. */
    public long score(Objective objective) {
        if (objective == Objective.MIN_COST) {
            return cost();
        }
        return leaves.stream().mapToLong(this::distanceTo).sum();
    }

    /** The metrics of the links from the root to a router. */
    public long distanceTo(String router) {
        return pathTo(router).stream().mapToLong(TeLink::metric).sum();
    }
}
