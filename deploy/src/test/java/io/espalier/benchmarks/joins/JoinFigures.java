package io.espalier.benchmarks.joins;

import io.espalier.address.IpAddress;
import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Patience;
import io.espalier.lab.probe.Flow;
import io.espalier.lab.probe.Receiver;
import io.espalier.lab.probe.Source;
import io.espalier.lab.probe.Tally;
import io.espalier.lab.topology.Topology;
import io.espalier.text.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Opens and closes a multicast socket on one screen of the example {@code joins}, while the other keeps listening. */
public final class JoinFigures {
    private static final Topology TOPOLOGY = Topology.read(Lab.home().resolve("examples/joins.yaml"));
    private static final Duration GAP = Duration.ofMillis(1);
    private static final Duration LIMIT = Duration.ofSeconds(30);
    private static final int PACKET_BYTES = 200;
    private static final int ROUNDS = 5;
    private static final String ROW = "%-10s %14s %12s %12s %22s%n";

    private final Lab lab;

    private JoinFigures(Lab lab) {
        this.lab = lab;
    }

    public static void main(String[] args) {
        Lab lab = new Lab("bench-joins-" + ProcessHandle.current().pid());
        Runtime.getRuntime().addShutdownHook(new Thread(lab::down));
        lab.up(TOPOLOGY, ready -> {});
        System.out.printf(ROW, "Group", "First listener", "Median join", "Longest join", "Other lost, doubled");
        List.of("232.1.1.1", "ff3e::1").forEach(new JoinFigures(lab)::measure);
    }

    private void measure(String group) {
        Flow flow = new Flow(IpAddress.parse(group), PACKET_BYTES);
        try (Source source = new Source(lab.namespace("camera"), device("camera"), flow, GAP)) {
            await("the source did not start", () -> source.sent() > 0);
            measure(group, flow, source);
        }
        awaitPruned("west");
    }

    private void measure(String group, Flow flow, Source source) {
        long startNs = System.nanoTime();
        try (Receiver other = listen("screen2", flow)) {
            Duration first = untilFirstDatagram(other.tally(), startNs);
            List<Duration> joins = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                joins.add(joinAndLeave(flow));
            }
            joins.sort(null);
            int last = source.stop();
            await("the stream did not reach its end", () -> other.tally().last() == last);
            System.out.printf(
                    ROW,
                    group,
                    millis(first),
                    millis(joins.get(ROUNDS / 2)),
                    millis(joins.get(ROUNDS - 1)),
                    other.tally().lostUpTo(last) + ", " + other.tally().doubled());
        }
    }

    private Duration joinAndLeave(Flow flow) {
        long startNs = System.nanoTime();
        Duration wait;
        try (Receiver receiver = listen("screen1", flow)) {
            wait = untilFirstDatagram(receiver.tally(), startNs);
        }
        awaitPruned("east");
        return wait;
    }

    private static Duration untilFirstDatagram(Tally tally, long startNs) {
        while (tally.count() == 0) {
            if (System.nanoTime() - startNs > LIMIT.toNanos()) {
                throw new Failure("no datagram came");
            }
            LockSupport.parkNanos(GAP.toNanos());
        }
        return Duration.ofNanos(System.nanoTime() - startNs);
    }

    private void awaitPruned(String leaf) {
        await(leaf + " was not pruned", () -> lab.router(leaf).show("lsp").isEmpty());
    }

    private static void await(String otherwise, BooleanSupplier condition) {
        if (!Patience.await(LIMIT, condition)) {
            throw new Failure(otherwise);
        }
    }

    private Receiver listen(String host, Flow flow) {
        return new Receiver(lab.namespace(host), device(host), flow);
    }

    private static String device(String host) {
        return TOPOLOGY.network().attachmentsOf(host).get(0).device();
    }

    private static String millis(Duration time) {
        return time.toMillis() + " ms";
    }
}
