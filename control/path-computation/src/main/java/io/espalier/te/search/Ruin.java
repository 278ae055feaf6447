package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;

import java.util.SplittableRandom;

/**
 * Breaks a tree at a few places, chosen by chance, so that it can be joined up another way. A key path is one that runs
 * between leaves and forks, through neither.
 */
final class Ruin {
    private static final int MOST_EXPLORED = 100;

    /** The tops of the fragments that the last ruin left. */
    final Ints tops = new Ints();

    private final Forest forest;
    private final Digraph graph;
    private final SplittableRandom random;
    private final Ints stumps = new Ints();
    private final Ints explored = new Ints();
    private final Ints contacts = new Ints();
    private final Marks seen;
    private final Marks above;
    private long heaviestCost;
    private int heaviest;
    private long steps;

    Ruin(Forest forest, SplittableRandom random) {
        this.forest = forest;
        this.random = random;
        graph = forest.problem.graph;
        seen = new Marks(graph.nodes);
        above = new Marks(graph.nodes);
    }

    long steps() {
        return steps;
    }

    /** Returns a node outside the tree that should be tried as a fork, or {@link Digraph#NONE}. */
    int strike() {
        tops.clear();
        stumps.clear();
        int node = forest.attachedNode(random.nextInt(forest.size()));
        int fork = NONE;
        switch (random.nextInt(8)) {
            case 0 -> cut(node);
            case 1 -> isolate(keyNodeFrom(node));
            case 2 -> {
                fork = wander(keyNodeFrom(node));
                isolate(keyNodeFrom(node));
            }
            case 3, 4 -> clearAround(node);
            default -> {
                fork = wander(node);
                makeWayFor(fork);
            }
        }
        trim();
        return fork == NONE || forest.holds(fork) ? NONE : fork;
    }

    private void cut(int node) {
        if (forest.isAttached(node)) {
            stumps.add(forest.parent(node));
            tops.add(node);
            forest.setArc(node, NONE);
        }
    }

    private int keyNodeFrom(int start) {
        int node = start;
        while (forest.isRelay(node)) {
            node = forest.firstChild(node);
        }
        return node;
    }

    private void isolate(int node) {
        cut(node);
        while (forest.firstChild(node) != NONE) {
            cut(forest.firstChild(node));
        }
    }

    private void clearAround(int start) {
        int node = start;
        for (int places = 2 + random.nextInt(4); places > 0; places--) {
            if (forest.isAttached(node) && random.nextBoolean()) {
                isolate(keyNodeFrom(node));
            } else {
                cut(node);
            }
            node = wander(node);
        }
    }

    /** A node a few arcs away, by cheap arcs more often than by dear ones. */
    private int wander(int start) {
        int node = start;
        for (int left = 1 + random.nextInt(1 << random.nextInt(4)); left > 0; left--) {
            int ways = graph.firstIn[node + 1] - graph.firstIn[node];
            if (ways > 0) {
                node = graph.from[graph.firstIn[node] + random.nextInt(Math.min(ways, 4 << random.nextInt(6)))];
            }
        }
        return node;
    }

    /** Paths from a new fork to the tree nodes around it would close rings. Cuts the dearest key path of each. */
    private void makeWayFor(int fork) {
        findContacts(fork, 3 + random.nextInt(4));
        for (int i = 1; i < contacts.size(); i++) {
            int other = 0;
            while (other < i && !cutBetween(contacts.get(i), contacts.get(other))) {
                other++;
            }
        }
    }

    private void findContacts(int fork, int wanted) {
        seen.clear();
        explored.clear();
        contacts.clear();
        seen.add(fork);
        explored.add(fork);
        if (forest.holds(fork)) {
            contacts.add(fork);
        }
        for (int i = 0; i < Math.min(explored.size(), MOST_EXPLORED); i++) {
            int node = explored.get(i);
            for (int arc = graph.firstIn[node]; arc < graph.firstIn[node + 1] && contacts.size() < wanted; arc++) {
                steps++;
                if (seen.add(graph.from[arc])) {
                    (forest.holds(graph.from[arc]) ? contacts : explored).add(graph.from[arc]);
                }
            }
        }
    }

    /** Returns false if the two are in different fragments already. */
    private boolean cutBetween(int one, int other) {
        above.clear();
        for (int node = one; node != NONE; node = forest.parent(node)) {
            above.add(node);
            steps++;
        }
        int meeting = other;
        while (meeting != NONE && !above.has(meeting)) {
            meeting = forest.parent(meeting);
            steps++;
        }
        if (meeting == NONE) {
            return false;
        }
        heaviestCost = -1;
        weigh(one, meeting);
        weigh(other, meeting);
        cut(heaviest);
        return true;
    }

    private void weigh(int bottom, int top) {
        long cost = 0;
        for (int node = bottom; node != top; node = forest.parent(node)) {
            cost = graph.cost[forest.arcInto(node)] + (forest.isRelay(node) ? cost : 0);
            if (cost > heaviestCost || (cost == heaviestCost && random.nextBoolean())) {
                heaviestCost = cost;
                heaviest = node;
            }
        }
    }

    /** Removes what is left of the key paths that were cut. */
    private void trim() {
        for (int i = 0; i < stumps.size(); i++) {
            forest.prune(stumps.get(i));
        }
        for (int i = tops.size() - 1; i >= 0; i--) {
            int top = tops.get(i);
            while (forest.isRelay(top)) {
                top = forest.firstChild(top);
                forest.setArc(top, NONE);
                steps++;
            }
            tops.set(i, top);
            if (!forest.holds(top)) {
                tops.take(i);
            }
        }
    }
}
