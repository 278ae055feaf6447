package io.espalier.lab.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.address.IpAddress;
import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Patience;
import io.espalier.lab.probe.Flow;
import io.espalier.lab.probe.Receiver;
import io.espalier.lab.probe.Source;
import io.espalier.lab.probe.Tally;
import io.espalier.lab.probe.WireTap;
import io.espalier.lab.topology.Link;
import io.espalier.lab.topology.Network;
import io.espalier.lab.topology.Topology;
import io.espalier.text.Failure;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Help.Ansi;

/** Grafts three leaves onto a tree under traffic, prunes one, and accounts for every datagram. */
public final class Demo {
    private static final String SOURCE = "S1";
    private static final String INGRESS = "PE1";
    private static final IpAddress GROUP = IpAddress.parse("232.1.1.1");
    private static final int PACKET_BYTES = 1500;
    private static final Duration GAP = Duration.ofMillis(4);
    private static final Duration TO_SETTLE = Duration.ofSeconds(30);

    private static final Leaf PE2 = new Leaf("PE2", List.of("P2", "PE2"), List.of("R1"));
    private static final Leaf PE3 = new Leaf("PE3", List.of("P3", "P1", "PE3"), List.of("R2"));
    private static final Leaf PE4 = new Leaf("PE4", List.of("P3", "P1", "PE4"), List.of("R3", "R4"));
    private static final List<Leaf> LEAVES = List.of(PE2, PE3, PE4);

    private final Lab lab;
    private final PrintWriter out;
    private final Duration pause;
    private final Topology topology = Topology.read(Lab.home().resolve("examples/appendix-a.yaml"));
    private final Network network = topology.network();
    private final Flow flow = new Flow(GROUP, PACKET_BYTES);
    private final List<Leaf> grafted = new ArrayList<>();
    private final Map<String, Receiver> receivers = new LinkedHashMap<>();
    /** For each node that was pruned, the last datagram that it had a right to. */
    private final Map<String, Integer> prunedAfter = new HashMap<>();

    private record Leaf(String name, List<String> path, List<String> hosts) {}

    /** @param pause how long each shape of the tree is left to be looked at */
    public Demo(Lab lab, PrintWriter out, Duration pause) {
        this.lab = lab;
        this.out = out;
        this.pause = pause;
    }

    /** Runs to the end, or until the thread is interrupted, and takes the lab down either way. */
    public void run() {
        heading("Starting the seven routers of RFC 4875 Appendix A");
        say("Each is a control process and a DPDK fast path, in a network namespace of its own.");
        lab.up(withGraftedLeaves(), router -> say(String.format("%-3s is ready", router)));
        try {
            LEAVES.forEach(leaf -> leaf.hosts()
                    .forEach(
                            host -> receivers.put(host, new Receiver(lab.namespace(host), "to-" + leaf.name(), flow))));
            stream();
        } finally {
            receivers.values().forEach(Receiver::close);
            lab.down();
            out.println();
            out.println("The lab is down, and nothing is left of it.");
            out.flush();
        }
    }

    private void stream() {
        heading("Streaming numbered " + PACKET_BYTES + "-byte packets from " + SOURCE + " to " + GROUP);
        say("UDP sockets on " + String.join(", ", receivers.keySet()) + " are listening, but there is no tree yet.");
        try (WireTap tap = new WireTap(lab, network);
                Source source = new Source(lab.namespace(SOURCE), "to-" + INGRESS, flow, GAP)) {
            LEAVES.forEach(this::graft);
            prune(PE3, source);
            int sent = source.stop();
            grafted.forEach(leaf -> Patience.await(TO_SETTLE, () -> hasDelivered(leaf, sent)));
            account(sent, tap);
        }
    }

    private void graft(Leaf leaf) {
        heading("Grafting " + leaf.name() + " along " + INGRESS + " → " + String.join(" → ", leaf.path()));
        grafted.add(leaf);
        lab.apply(withGraftedLeaves());
        await(leaf.name() + " did not come up", () -> leavesUpAt(INGRESS) == grafted.size());
        await("no traffic got through " + leaf.name(), () -> hasDelivered(leaf, 1));
        showTree();
    }

    private void prune(Leaf leaf, Source source) {
        heading("Pruning " + leaf.name());
        int owed = source.sent();
        await("traffic stopped early at " + leaf.name(), () -> hasDelivered(leaf, owed));
        prunedAfter.put(leaf.name(), owed);
        leaf.hosts().forEach(host -> prunedAfter.put(host, owed));
        grafted.remove(leaf);
        lab.apply(withGraftedLeaves());
        await(
                leaf.name() + " kept its state",
                () -> lab.router(leaf.name()).show("lsp").isEmpty());
        showTree();
    }

    private void showTree() {
        out.println();
        for (String line : TreeDrawing.of(lab, network, SOURCE, INGRESS)) {
            say(Ansi.AUTO.string(line.replaceAll("\\[([0-9]+)]", "[@|cyan $1|@]")));
        }
        Patience.pause(pause);
        out.println();
        say("Received so far: "
                + receivers.keySet().stream()
                        .map(host -> host + " " + tally(host).count())
                        .collect(Collectors.joining(", ")));
    }

    private void account(int sent, WireTap tap) {
        heading(SOURCE + " sent " + sent + " datagrams. While each receiver and link was on the tree:");
        Scoreboard sockets = new Scoreboard("Receiver");
        receivers.keySet().forEach(host -> sockets.add(host, tally(host), prunedAfter.getOrDefault(host, sent)));
        sockets.print(out);

        Scoreboard links = new Scoreboard("Link");
        for (Link link : network.links()) {
            int owed = link.attachments().stream()
                    .mapToInt(end -> prunedAfter.getOrDefault(end.node(), sent))
                    .min()
                    .orElseThrow();
            links.add(link.name(), tap.copies(flow, link.attachments()), owed);
        }
        links.print(out);

        if (!sockets.isFlawless() || !links.isFlawless()) {
            throw new Failure("datagrams were lost or doubled, as the tables show");
        }
        out.println();
        out.println(Ansi.AUTO.string("@|bold,green None lost, none doubled, one copy on each link.|@"));
    }

    private Topology withGraftedLeaves() {
        if (grafted.isEmpty()) {
            return topology.with(INGRESS, "{}");
        }
        String leaves = grafted.stream()
                .map(leaf -> "{to: " + leaf.name() + ", path: " + leaf.path() + "}")
                .collect(Collectors.joining(", "));
        return topology.with(INGRESS, """
                tunnels:
                  - {name: tv, p2mp-id: 1, traffic: [{interface: to-%s, group: %s}], leaves: [%s]}
                """.formatted(SOURCE, GROUP, leaves));
    }

    private int leavesUpAt(String router) {
        int up = 0;
        for (JsonNode leaf : lab.router(router).show("lsp").path(0).path("leaves")) {
            up += leaf.path("state").asText().equals("up") ? 1 : 0;
        }
        return up;
    }

    private boolean hasDelivered(Leaf leaf, int number) {
        return leaf.hosts().stream().allMatch(host -> tally(host).last() >= number);
    }

    private Tally tally(String host) {
        return Objects.requireNonNull(receivers.get(host)).tally();
    }

    private static void await(String otherwise, BooleanSupplier condition) {
        if (!Patience.await(TO_SETTLE, condition)) {
            throw new Failure(otherwise + " within " + TO_SETTLE.toSeconds() + " s");
        }
    }

    private void heading(String text) {
        out.println();
        out.println(Ansi.AUTO.string("@|bold " + text + "|@"));
        out.flush();
    }

    private void say(String text) {
        out.println("  " + text);
        out.flush();
    }
}
