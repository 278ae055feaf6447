package io.espalier.benchmarks.graft;

import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Port;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a graft costs on a tree of 1,000 leaves and on one of 10,000, in the simulator. Both trees are in the same
 * network, four hops deep with ten branches at each router, and the same leaves are grafted on both.
 */
public final class GraftFigures {
    private static final int FAN_OUT = 10;
    private static final int DEPTH = 4;
    private static final int GRAFTS = 100;
    private static final int ROUNDS = 11;

    private final Network network = new Network(1)
            .withoutRecording()
            .set(options -> options.hello(Duration.ZERO).refresh(Duration.ofHours(1)));
    private final Router ingress = network.router("root");
    private final List<Leaf> all = new ArrayList<>();
    private final List<Leaf> spare = new ArrayList<>();

    private GraftFigures() {}

    public static void main(String[] arguments) {
        GraftFigures figures = new GraftFigures();
        figures.grow(figures.ingress, List.of());
        System.out.println(
                "| Leaves in a Path | Graft at 1,000 leaves | Graft at 10,000 leaves | Ratio |\n|---|---|---|---|");
        figures.compare(false);
        figures.compare(true);
    }

    private void grow(Router parent, List<Hop> path) {
        boolean last = path.size() == DEPTH - 1;
        for (int child = 0; child < (last ? FAN_OUT + 1 : FAN_OUT); child++) {
            Router router = network.router(parent + "." + child);
            Port far = network.connect(parent, router).ports().get(1);
            List<Hop> longer = Stream.concat(path.stream(), Stream.of(Hop.strict(far.address())))
                    .toList();
            if (last) {
                (child < FAN_OUT ? all : spare).add(new Leaf(router.id(), longer));
            } else {
                grow(router, longer);
            }
        }
    }

    private void compare(boolean packed) {
        ingress.set(options -> options.packLeaves(packed));
        List<Leaf> everyTenth = IntStream.range(0, all.size() / FAN_OUT)
                .mapToObj(index -> all.get(index * FAN_OUT))
                .toList();
        ingress.put(
                Tunnel.builder("small", 1).leaves(everyTenth).build(),
                Tunnel.builder("large", 2).leaves(all).build());
        network.settle(Duration.ofSeconds(40));
        requireReceivers("small", everyTenth.size());
        requireReceivers("large", all.size());
        double[] small = new double[ROUNDS];
        double[] large = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            small[round] = microsecondsPerGraft("small", everyTenth.size());
            large[round] = microsecondsPerGraft("large", all.size());
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %.0f µs | %.0f µs | %.2f |%n",
                packed ? "as many as fit" : "one",
                median(small),
                median(large),
                median(large) / median(small));
        ingress.remove("small");
        ingress.remove("large");
        network.settle(Duration.ofSeconds(40));
    }

    /** The work of every router, from the graft until the leaf is up. Each leaf is pruned before the next, untimed. */
    private double microsecondsPerGraft(String tunnel, int size) {
        long totalNs = 0;

        for (int count = 0; count < GRAFTS; count++) {
            Leaf leaf = spare.get(count * (spare.size() / GRAFTS));
            long startNs = System.nanoTime();
            ingress.tell((engine, nowNs) -> engine.graft(tunnel, leaf, nowNs));
            network.quiesce();
            totalNs += System.nanoTime() - startNs;
            if (count == 0) {
                requireReceivers(tunnel, size + 1);
            }
            ingress.tell((engine, nowNs) -> engine.prune(tunnel, leaf.to(), nowNs));
            network.quiesce();
        }
        return totalNs / 1000.0 / GRAFTS;
    }

    private void requireReceivers(String tunnel, int count) {
        int receivers = Trace.of(ingress, tunnel).receivers().size();
        if (receivers != count) {
            throw new IllegalStateException(tunnel + " reaches " + receivers + " leaves, not " + count);
        }
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
