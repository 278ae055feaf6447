package io.espalier.te.tree;

import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.database.TeNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Networks for tests. Routers that are numbered are named by their numbers. */
final class Networks {
    private final Set<String> names = new LinkedHashSet<>();
    private final List<TeLink> links = new ArrayList<>();

    /** From words such as {@code a-b:5}, for both directions, and {@code a>b:5}. */
    static TeDatabase of(String text) {
        Networks network = new Networks();
        for (String word : text.split(" ")) {
            String[] parts = word.split("[->:]");
            network.oneWay(parts[0], parts[1], Long.parseLong(parts[2]));
            if (word.contains("-")) {
                network.oneWay(parts[1], parts[0], Long.parseLong(parts[2]));
            }
        }
        return network.database();
    }

    /** A random tree with random links added, as Beasley made SteinLib's sets B and C. */
    static TeDatabase sparse(Random random, int nodes, int edges, BiFunction<Integer, Integer, Integer> metric) {
        Networks network = new Networks();
        for (int i = 1; i <= edges; i++) {
            int one = i < nodes ? i : 1 + random.nextInt(nodes - 1);
            int other = random.nextInt(one);
            network.bothWays(other, one, metric.apply(one, other));
        }
        return network.database();
    }

    /** A grid that costs more down than across, with some links missing, like the chip layouts among PACE's files. */
    static TeDatabase grid(Random random, int side) {
        Networks network = new Networks();
        for (int node = 0; node < side * side; node++) {
            if (node % side > 0) {
                network.bothWays(node - 1, node, 5);
            }
            if (node >= side && (node % side == 0 || random.nextInt(3) > 0)) {
                network.bothWays(node - side, node, 13);
            }
        }
        return network.database();
    }

    /** Any small network: one-way, parallel and free links, with bandwidths and groups, and not always connected. */
    static TeDatabase odd(Random random, int nodes) {
        List<TeLink> links = new ArrayList<>();
        for (int i = 0; i < 2 * nodes; i++) {
            String one = "" + random.nextInt(nodes);
            String other = "" + random.nextInt(nodes);
            links.add(oddLink(random, new LinkId(one, other, "there" + i)));
            if (random.nextInt(8) > 0) {
                links.add(oddLink(random, new LinkId(other, one, "back" + i)));
            }
        }
        return new TeDatabase(
                IntStream.range(0, nodes)
                        .mapToObj(node -> TeNode.named("" + node))
                        .toList(),
                links);
    }

    /** So many different routers, of which none is router 0. */
    static List<String> someOf(Random random, int nodes, int count) {
        return random.ints(1, nodes)
                .distinct()
                .limit(count)
                .mapToObj(String::valueOf)
                .toList();
    }

    static TeDatabase changed(TeDatabase database, String from, String to, UnaryOperator<TeLink> change) {
        return new TeDatabase(
                database.nodes(),
                database.links().stream()
                        .map(link -> link.from().equals(from) && link.to().equals(to) ? change.apply(link) : link)
                        .toList());
    }

    private static TeLink oddLink(Random random, LinkId id) {
        return TeLink.of(id, random.nextInt(10))
                .withAdminGroups(random.nextInt(8) | random.nextInt(4))
                .withUnreserved(random.longs(8, 0, 100)
                        .boxed()
                        .sorted(Comparator.reverseOrder())
                        .toList());
    }

    private void bothWays(int one, int other, long metric) {
        oneWay("" + one, "" + other, metric);
        oneWay("" + other, "" + one, metric);
    }

    private void oneWay(String from, String to, long metric) {
        names.addAll(List.of(from, to));
        links.add(TeLink.of(new LinkId(from, to, "" + links.size()), metric));
    }

    private TeDatabase database() {
        return new TeDatabase(names.stream().map(TeNode::named).toList(), links);
    }
}
