package io.espalier.benchmarks.resilience;

import io.espalier.address.IpAddress;
import io.espalier.lab.topology.Topology;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the routers of the testbed are configured to do.
 *
 * @param trees how many, all alike but for their group
 * @param bfdInterval zero for no BFD
 */
public record Plan(
        int trees,
        List<String> leaves,
        Protection protection,
        Duration bfdInterval,
        Duration refresh,
        String moreRsvpKeys) {
    static final int BFD_MULTIPLIER = 3;

    public static Plan of(int trees, Protection protection) {
        return new Plan(trees, Testbed.LEAVES, protection, Duration.ZERO, Duration.ofSeconds(30), "");
    }

    public Plan withBfd(Duration interval) {
        return new Plan(trees, leaves, protection, interval, refresh, moreRsvpKeys);
    }

    public Plan withRefresh(Duration period) {
        return new Plan(trees, leaves, protection, bfdInterval, period, moreRsvpKeys);
    }

    public Plan withRsvp(String keys) {
        return new Plan(trees, leaves, protection, bfdInterval, refresh, keys);
    }

    Plan withLeaves(List<String> others) {
        return new Plan(trees, others, protection, bfdInterval, refresh, moreRsvpKeys);
    }

    /** The group of a tree, counted from 1. */
    static IpAddress group(int tree) {
        return IpAddress.parse("232.1." + tree / 256 + "." + tree % 256);
    }

    Topology on(Topology network) {
        return network.with("head", common("head", "branch") + protection.atHead + "tunnels: " + forEachTree(tunnel()))
                .with("branch", common("branch", "head", "east", "west") + protection.atBranch)
                .with("east", leaf("east"))
                .with("west", leaf("west"))
                .with("spare", rsvp());
    }

    private String tunnel() {
        List<String> paths = leaves.stream()
                .map(leaf -> "{to: " + leaf + ", path: [branch, " + leaf + "]}")
                .toList();
        return "{name: tv%1$d, p2mp-id: %1$d, bandwidth: 100k, traffic: [{interface: to-source, group: %2$s}], leaves: "
                + paths + ", " + protection.ofTunnel + "}";
    }

    private String leaf(String name) {
        return common(name, "branch") + "receive: "
                + forEachTree("{ingress: head, p2mp-id: %d, interfaces: [to-" + Testbed.screenOf(name) + "]}");
    }

    private String rsvp() {
        return "rsvp: {refresh: " + refresh.toMillis() + "ms, " + moreRsvpKeys + "}\n";
    }

    /** The lab has no IGP to route round a failure, so the routers reach each other's IDs through spare from the start. */
    private String common(String router, String... neighbors) {
        List<String> routes = IntStream.range(0, Testbed.ON_THE_TREE.size())
                .filter(other -> !Testbed.ON_THE_TREE.get(other).equals(router))
                .mapToObj(other -> "{prefix: 10.255.0." + (other + 1) + ", via: spare}")
                .toList();
        List<String> sessions = List.of(neighbors).stream()
                .filter(unused -> !bfdInterval.isZero())
                .map(neighbor -> "{name: to-%s, rsvp: {bfd: {interval: %dms, multiplier: %d}}}"
                        .formatted(neighbor, bfdInterval.toMillis(), BFD_MULTIPLIER))
                .toList();
        return rsvp() + "routes: " + routes + "\ninterfaces: " + sessions + "\n";
    }

    private String forEachTree(String item) {
        return IntStream.rangeClosed(1, trees)
                .mapToObj(tree -> item.formatted(tree, group(tree)))
                .collect(Collectors.joining(",\n  ", "[", "]\n"));
    }
}
