package io.espalier.benchmarks.computation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.cli.Table;
import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.database.TeNode;
import io.espalier.te.tree.Objective;
import io.espalier.te.tree.TreeRequest;
import io.espalier.topology.TopologyFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes a topology file as its argument. Without one it takes the Topology Zoo's Kdl from {@code ESPALIER_CORPUS}, or
 * else makes a network of the same size.
 */
public final class ComputationFigures {
    private static final int LEAVES = 200;
    private static final int ROUTERS = 754;
    private static final int LINKS = 899;
    private static final int LINKS_BETWEEN_COPIES = 10;
    private static final int WARM_UP_ROUNDS = 10;
    private static final int DRAWS = 5;
    private static final int RUNS_OF_A_QUICK_ONE = 40;

    private record Timing(double medianMs, double slowestMs, long cost) {}

    private ComputationFigures() {}

    public static void main(String[] args) {
        Optional<Path> file = Stream.of(args)
                .findFirst()
                .map(Path::of)
                .or(() -> Optional.ofNullable(System.getenv("ESPALIER_CORPUS"))
                        .map(corpus -> Path.of(corpus, "topologies", "Kdl.graphml")));
        TeDatabase network =
                file.map(path -> TopologyFile.read(path).database()).orElseGet(ComputationFigures::madeUp);
        System.out.println(
                "Network: " + file.map(Path::getFileName).map(Path::toString).orElse("made up, with random links"));
        time(network, LEAVES, Objective.MIN_COST);
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            time(copies(network, 1), LEAVES, Objective.SHORTEST);
        }

        Table table = new Table(">ROUTERS", ">LEAVES", "OBJECTIVE", ">MEDIAN MS", ">SLOWEST MS", ">MEAN COST");
        for (int scale : List.of(1, 10)) {
            TeDatabase scaled = copies(network, scale);
            int leaves = scale * Math.min(LEAVES, network.nodes().size() - 1);
            for (Objective objective : Objective.values()) {
                Timing timing = time(scaled, leaves, objective);
                table.add(List.of(
                        "" + scaled.nodes().size(),
                        "" + leaves,
                        objective == Objective.SHORTEST ? "shortest" : "min-cost",
                        String.format(Locale.ROOT, "%.2f", timing.medianMs()),
                        String.format(Locale.ROOT, "%.2f", timing.slowestMs()),
                        "" + timing.cost()));
            }
        }
        table.print(new PrintWriter(System.out, true, UTF_8));
    }

    /** Times the whole of a request, for several seeded draws of a root and its leaves. */
    private static Timing time(TeDatabase network, int leaves, Objective objective) {
        List<Double> times = new ArrayList<>();
        long costs = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            List<String> names =
                    new ArrayList<>(network.nodes().stream().map(TeNode::name).toList());
            Collections.shuffle(names, new Random(draw));
            TreeRequest request = new TreeRequest(names.get(0), names.subList(1, Math.min(names.size(), leaves + 1)))
                    .objective(objective);
            long cost = 0;
            for (int run = 0; run < (objective == Objective.SHORTEST ? RUNS_OF_A_QUICK_ONE : 1); run++) {
                long startNs = System.nanoTime();
                cost = request.computeOn(network).cost();
                times.add((System.nanoTime() - startNs) / 1e6);
            }
            costs += cost;
        }
        Collections.sort(times);
        return new Timing(times.get(times.size() / 2), times.get(times.size() - 1), costs / DRAWS);
    }

    /** So many copies of the network in a ring, each joined to the next between routers drawn at random. */
    private static TeDatabase copies(TeDatabase network, int count) {
        Random random = new Random(count);
        List<TeNode> nodes = new ArrayList<>();
        List<TeLink> links = new ArrayList<>();
        for (int copy = 0; copy < count; copy++) {
            String prefix = copy + "/";
            network.nodes().forEach(node -> nodes.add(TeNode.named(prefix + node.name())));
            network.links()
                    .forEach(link -> links.add(TeLink.of(
                            new LinkId(
                                    prefix + link.from(),
                                    prefix + link.to(),
                                    prefix + link.id().name()),
                            link.metric())));
        }
        int size = network.nodes().size();
        for (int i = 0; count > 1 && i < count * LINKS_BETWEEN_COPIES; i++) {
            join(
                    nodes.get(i % count * size + random.nextInt(size)),
                    nodes.get((i + 1) % count * size + random.nextInt(size)),
                    links);
        }
        return new TeDatabase(nodes, links);
    }

    private static TeDatabase madeUp() {
        Random random = new Random(0);
        List<TeNode> nodes = IntStream.range(0, ROUTERS)
                .mapToObj(number -> TeNode.named("" + number))
                .toList();
        List<TeLink> links = new ArrayList<>();
        for (int i = 1; i <= LINKS; i++) {
            int later = i < ROUTERS ? i : 1 + random.nextInt(ROUTERS - 1);
            join(nodes.get(later), nodes.get(random.nextInt(later)), links);
        }
        return new TeDatabase(nodes, links);
    }

    private static void join(TeNode one, TeNode other, List<TeLink> links) {
        String name = "" + links.size();
        links.add(TeLink.of(new LinkId(one.name(), other.name(), name), 1));
        links.add(TeLink.of(new LinkId(other.name(), one.name(), name), 1));
    }
}
