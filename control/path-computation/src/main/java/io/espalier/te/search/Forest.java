package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** A tree in the making: the part that hangs from the root, and fragments that hang from nothing. Changes can be undone. */
final class Forest {
    final Problem problem;

    private final Digraph graph;
    private final int[] arcInto;
    private final int[] firstChild;
    private final int[] nextSibling;
    private final int[] previousSibling;
    private final int[] children;
    /** The nodes that have a parent, in no order, and where each stands in that list. */
    private final Ints attached = new Ints();

    private final int[] position;
    /** Pairs of a node and the arc that it had. */
    private final Ints history = new Ints();

    private long cost;

    Forest(Problem problem) {
        this.problem = problem;
        graph = problem.graph;
        arcInto = Digraph.noneFor(graph.nodes);
        firstChild = Digraph.noneFor(graph.nodes);
        nextSibling = new int[graph.nodes];
        previousSibling = new int[graph.nodes];
        children = new int[graph.nodes];
        position = new int[graph.nodes];
    }

    /** As much of the given tree as leads to the problem's leaves. */
    static Forest of(Problem problem, int[] arcInto) {
        Forest tree = new Forest(problem);
        for (int leaf : problem.leaves) {
            for (int node = leaf; arcInto[node] != NONE && !tree.isAttached(node); node = tree.parent(node)) {
                tree.link(node, arcInto[node]);
            }
        }
        return tree;
    }

    long cost() {
        return cost;
    }

    int[] arcs() {
        return arcInto.clone();
    }

    /** The arcs as they were at the last commit. */
    int[] arcsAtCommit() {
        int[] arcs = arcs();
        for (int i = history.size() - 2; i >= 0; i -= 2) {
            arcs[history.get(i)] = history.get(i + 1);
        }
        return arcs;
    }

    int arcInto(int node) {
        return arcInto[node];
    }

    boolean isAttached(int node) {
        return arcInto[node] != NONE;
    }

    /** The number of arcs. */
    int size() {
        return attached.size();
    }

    /** One of the nodes that have a parent, by a number under {@link #size}. */
    int attachedNode(int index) {
        return attached.get(index);
    }

    int parent(int node) {
        return isAttached(node) ? graph.from[arcInto[node]] : NONE;
    }

    int firstChild(int node) {
        return firstChild[node];
    }

    int nextSibling(int node) {
        return nextSibling[node];
    }

    boolean holds(int node) {
        return isAttached(node) || children[node] > 0 || problem.isTerminal(node);
    }

    /** Whether the node only passes the tree on to one child. */
    boolean isRelay(int node) {
        return children[node] == 1 && !problem.isTerminal(node);
    }

    boolean hasRoom(int node) {
        return children[node] == 0 || !problem.unbranching.get(node);
    }

    int reachedLeaves() {
        return (int) Arrays.stream(problem.leaves).filter(this::isAttached).count();
    }

    /** Whether a forest without fragments keeps to the hop limit, and branches only where it may. */
    boolean keepsLimits() {
        return problem.unbranching.stream().allMatch(node -> children[node] <= 1)
                && (!problem.limitsHops()
                        || Arrays.stream(alongPaths(arc -> 1)).allMatch(hops -> hops <= problem.hopLimit));
    }

    /** For each node beneath the root, the length of the path to it. */
    long[] alongPaths(IntToLongFunction length) {
        long[] sums = new long[graph.nodes];
        Ints order = new Ints();
        listFrom(problem.root, order);
        for (int i = 1; i < order.size(); i++) {
            int node = order.get(i);
            sums[node] = sums[parent(node)] + length.applyAsLong(arcInto[node]);
        }
        return sums;
    }

    /** Fills the list with the node and all beneath it, level by level. */
    void listFrom(int top, Ints order) {
        order.clear();
        order.add(top);
        for (int i = 0; i < order.size(); i++) {
            for (int child = firstChild[order.get(i)]; child != NONE; child = nextSibling[child]) {
                order.add(child);
            }
        }
    }

    /** Hangs the node from the arc, or with {@link Digraph#NONE} from nothing. */
    void setArc(int node, int arc) {
        history.add(node);
        history.add(arcInto[node]);
        link(node, arc);
    }

    /** Removes the node if it leads to no leaf, and so on upwards. */
    void prune(int from) {
        int node = from;
        while (isAttached(node) && children[node] == 0 && !problem.isTerminal(node)) {
            int parent = parent(node);
            setArc(node, NONE);
            node = parent;
        }
    }

    /** Keeps the changes so far. */
    void commit() {
        history.clear();
    }

    /** Takes back the changes since the last commit. */
    void undo() {
        while (history.size() > 0) {
            int arc = history.removeLast();
            link(history.removeLast(), arc);
        }
    }

    private void link(int node, int arc) {
        if (isAttached(node)) {
            unlink(node);
        }
        arcInto[node] = arc;
        if (arc == NONE) {
            return;
        }
        int parent = graph.from[arc];
        previousSibling[node] = NONE;
        nextSibling[node] = firstChild[parent];
        if (firstChild[parent] != NONE) {
            previousSibling[firstChild[parent]] = node;
        }
        firstChild[parent] = node;
        children[parent]++;
        position[node] = attached.size();
        attached.add(node);
        cost += graph.cost[arc];
    }

    private void unlink(int node) {
        int parent = parent(node);
        if (previousSibling[node] == NONE) {
            firstChild[parent] = nextSibling[node];
        } else {
            nextSibling[previousSibling[node]] = nextSibling[node];
        }
        if (nextSibling[node] != NONE) {
            previousSibling[nextSibling[node]] = previousSibling[node];
        }
        children[parent]--;
        position[attached.get(attached.size() - 1)] = position[node];
        attached.take(position[node]);
        cost -= graph.cost[arcInto[node]];
    }
}
