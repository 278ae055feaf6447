package io.espalier.rsvp.engine.history;

import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs seeded histories: {@code Histories FIRST COUNT}. Given one seed alone, it also prints its messages and final state. */
public final class Histories {
    private Histories() {}

    public static void main(String[] arguments) {
        long first = Long.parseLong(arguments[0]);
        long count = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1;
        int failures = 0;
        for (long seed = first; seed < first + count; seed++) {
            try {
                run(seed, arguments.length == 1);
            } catch (AssertionError e) {
                failures++;
                System.out.println(
                        arguments.length == 1
                                ? e.getMessage()
                                : e.getMessage().lines().findFirst().orElseThrow());
            }
        }
        System.out.println(failures + " of " + count + " histories failed");
        System.exit(failures == 0 ? 0 : 1);
    }

    /** Of twelve seeds, four are seamless, two are churn and six are rough. A failure names its seed and tells its story. */
    static void run(long seed, boolean verbose) {
        Draw draw = new Draw(seed);
        Network network = verbose ? draw.network() : draw.network().withoutRecording();
        List<String> story = new ArrayList<>();
        Consumer<String> log = event -> story.add(network.nowNs() / 1000 / 1000.0 + " ms: " + event);
        try {
            if (seed % 3 == 0) {
                new SeamlessHistory(draw, log).run();
            } else if (seed % 12 >= 10) {
                new ChurnHistory(draw, log).run();
            } else {
                new RoughHistory(draw, log).run();
            }
        } catch (AssertionError | RuntimeException e) {
            log.accept("failure");
            if (verbose) {
                dump(network);
            }
            String cause = e instanceof AssertionError
                    ? e.getMessage()
                    : e + " at " + Arrays.stream(e.getStackTrace()).limit(5).toList();
            throw new AssertionError("seed " + seed + ": " + cause + "\n" + String.join("\n", story), e);
        }
    }

    static String describe(Network network, Tunnel tunnel) {
        List<String> leaves = tunnel.leaves().stream()
                .map(leaf -> leaf.path().isEmpty()
                        ? network.owner(leaf.to()).toString()
                        : leaf.path().stream()
                                .map(hop -> network.owner(
                                                hop instanceof Hop.Address named
                                                        ? named.address()
                                                        : ((Hop.Unnumbered) hop).routerId())
                                        .toString())
                                .collect(Collectors.joining("-", "-", "")))
                .toList();
        return tunnel.name() + (tunnel.pointToPoint() ? " point-to-point " : " ") + leaves + " "
                + tunnel.constraints().bandwidth() / Draw.MEGABIT + "M at "
                + tunnel.constraints().setupPriority() + " " + new TreeSet<>(tunnel.options());
    }

    private static void dump(Network network) {
        network.capture().forEach(System.out::println);
        network.wires()
                .forEach(
                        wire -> System.out.println("wire " + wire.ports().get(0).address() + " " + wire.ports()));
        for (Router router : network.routers()) {
            System.out.println(router + " " + router.id() + " " + router.options());
            router.forwarding().entries().forEach((key, entry) -> System.out.println(router + " " + key + " " + entry));
            (router.isRunning() ? router.lsps() : List.of()).forEach(lsp -> System.out.println(router + " " + lsp));
        }
    }
}
