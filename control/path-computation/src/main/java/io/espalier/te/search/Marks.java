package io.espalier.te.search;

/** A set of nodes that is emptied in one step. */
final class Marks {
    private final long[] markedIn;
    private long round = 1;

    Marks(int nodes) {
        markedIn = new long[nodes];
    }

    void clear() {
        round++;
    }

    boolean has(int node) {
        return markedIn[node] == round;
    }

    /** Returns whether the node is new to the set. */
    boolean add(int node) {
        boolean fresh = !has(node);
        markedIn[node] = round;
        return fresh;
    }
}
