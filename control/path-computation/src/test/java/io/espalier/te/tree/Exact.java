package io.espalier.te.tree;

import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Slow answers that are known to be right. They share no code with the search. */
final class Exact {
    static final long NO_WAY = Long.MAX_VALUE / 4;

    private Exact() {}

    /** Dreyfus and Wagner: the cheapest tree from each router to each set of leaves. */
    static long minimumCost(TeDatabase database, String root, List<String> leaves) {
        int[] from = database.links().stream()
                .mapToInt(link -> database.indexOf(link.from()))
                .toArray();
        int[] to = database.links().stream()
                .mapToInt(link -> database.indexOf(link.to()))
                .toArray();
        long[] metric = database.links().stream().mapToLong(TeLink::metric).toArray();
        long[][] cost = new long[1 << leaves.size()][database.nodes().size()];
        for (int set = 1; set < cost.length; set++) {
            long[] row = cost[set];
            Arrays.fill(row, NO_WAY);
            if (Integer.bitCount(set) == 1) {
                row[database.indexOf(leaves.get(Integer.numberOfTrailingZeros(set)))] = 0;
            }
            for (int part = (set - 1) & set; part > set - part; part = (part - 1) & set) {
                for (int node = 0; node < row.length; node++) {
                    row[node] = Math.min(row[node], cost[part][node] + cost[set - part][node]);
                }
            }
            for (boolean changed = true; changed; ) {
                changed = false;
                for (int link = 0; link < from.length; link++) {
                    changed |= row[to[link]] + metric[link] < row[from[link]];
                    row[from[link]] = Math.min(row[from[link]], row[to[link]] + metric[link]);
                }
            }
        }
        return cost[cost.length - 1][database.indexOf(root)];
    }

    /** Bellman and Ford: the distance to each router that is within so many hops. */
    static Map<String, Long> distances(List<TeLink> links, String root, int hops) {
        Map<String, Long> distances = new HashMap<>(Map.of(root, 0L));
        for (int round = 0; round < hops; round++) {
            Map<String, Long> before = Map.copyOf(distances);
            for (TeLink link : links) {
                if (before.containsKey(link.from())) {
                    distances.merge(link.to(), before.get(link.from()) + link.metric(), Math::min);
                }
            }
        }
        return distances;
    }

    /** Tries every choice of a link into each router, and returns the least cost of a tree that passes the test. */
    static long cheapestOfAll(TeDatabase database, List<String> leaves, Predicate<Map<String, TeLink>> test) {
        return choose(database, leaves, test, new HashMap<>());
    }

    private static long choose(
            TeDatabase database, List<String> leaves, Predicate<Map<String, TeLink>> test, Map<String, TeLink> into) {
        Optional<String> open = Stream.concat(into.values().stream().map(TeLink::from), leaves.stream())
                .filter(router -> !router.equals("0") && !into.containsKey(router))
                .findFirst();
        if (open.isEmpty()) {
            return test.test(into)
                    ? into.values().stream().mapToLong(TeLink::metric).sum()
                    : NO_WAY;
        }
        long least = NO_WAY;
        for (TeLink link : database.links()) {
            if (link.to().equals(open.get())) {
                into.put(link.to(), link);
                least = Math.min(least, choose(database, leaves, test, into));
                into.remove(link.to());
            }
        }
        return least;
    }
}
