package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What needs two ways through a network, or a narrow one.
 *
 * <pre>
 *                  +- left --+           near    far
 * source -- head --+         +-- join -- tail -- end
 *                  +- right -+
 * </pre>
 */
class DiamondIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of("""
            routers:
              head:
              left:
              right:
              join:
              tail:
                receive:
                  - {ingress: head, p2mp-id: 1, interfaces: [to-near]}
                  - {ingress: head, tunnel-id: 7, interfaces: [to-near]}
              end:
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-far]}]
            hosts: [source, near, far]
            links:
              - [source, head]
              - [head, left]
              - [head, right]
              - [left, join]
              - [right, join]
              - {between: [join, tail], rsvp: {bandwidth: 100M}}
              - [tail, end]
              - [tail, near]
              - [end, far]
            """);

    private static final int ROUTING_PROBLEM = 24;

    @Test
    void makeBeforeBreakUnderTrafficLosesAndDoublesNothing() {
        lab.configure("head", tree("bandwidth: 60M", "left", "left"));
        Traffic traffic = lab.send("source");
        traffic.awaitAt("near", "far");

        // The old and the new LSP fit on the narrow link together only because they share their reservation.
        for (String change : List.of("60M right", "70M right", "80M left", "55M right", "55M left")) {
            JsonNode oldId = lab.awaitUp("head", "tv", "tail", "end").path("lsp-id");
            String side = change.substring(4);

            lab.configure("head", tree("bandwidth: " + change.substring(0, 3), side, side));

            eventually(() -> assertThat(lab.lsps("end", "tv"))
                    .singleElement()
                    .extracting(lsp -> lsp.path("lsp-id"))
                    .isNotEqualTo(oldId));
            lab.awaitNoStateAt(side.equals("left") ? "right" : "left");
            traffic.awaitAt("near", "far");
        }

        traffic.assertWholeAt("near", "far");
        traffic.assertOneCopyAlong("join", "tail", "end");
        assertThat(traffic.on("right", "join").count()).isPositive();
        assertThat(reserved("join", "to-tail")).isEqualTo(55_000_000);
    }

    @Test
    void aReMergeThatPersistsGivesOneCopy() {
        lab.configure("join", "rsvp: {re-merge: persist}");
        Traffic traffic = treeToTail();

        lab.configure("head", tree("", "left", "right"));

        lab.awaitUp("head", "tv", "tail", "end");
        traffic.assertWholeAt("near", "far");
        traffic.assertOneCopyAlong("head", "left", "join", "tail", "end");
        traffic.assertOneCopyAlong("head", "right", "join");
    }

    @Test
    void aSignalledReMergeIsRepairedByTheRouterThatCausedIt() {
        Traffic traffic = treeToTail();
        long before = lab.counter("join", "rsvp", "re-merges");

        lab.configure(
                "head",
                "routes: [{prefix: " + lab.address("end") + ", via: right}]\n"
                        + tunnel("", leaf("tail", "left") + ", {to: end}"));

        lab.awaitUp("head", "tv", "tail", "end");
        lab.awaitNoStateAt("right");
        assertThat(lab.counter("join", "rsvp", "re-merges")).isGreaterThan(before);
        traffic.assertWholeAt("near", "far");
        traffic.assertOneCopyAlong("head", "left", "join", "tail", "end");
    }

    @Test
    void aSignalledReMergeOfStrictPathsIsAClearErrorAndOneCopy() {
        Traffic traffic = treeToTail();

        lab.configure("head", tree("", "left", "right"));

        lab.awaitError("head", "tv", "head", ROUTING_PROBLEM, 27);
        traffic.assertWholeAt("near");
        traffic.assertOneCopyAlong("head", "left", "join", "tail");
        assertThat(traffic.at("far").count()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            segments: [{name: over, to: join, path: [left, join], mode: nested}]   | 0,1
            segments: [{name: over, to: join, path: [left, join], mode: stitched}] | 1
            rsvp: {segments-on-demand: nested}                                     | 0,1
            rsvp: {segments-on-demand: stitched}                                   | 1
            """)
    void aTreeCrossesARouterWithP2mpTurnedOff(String crossing, String bottomOfStackBits) {
        lab.configure("left", "rsvp: {p2mp: false}");

        lab.configure("head", crossing + "\n" + tree("", "left", "left"));

        lab.awaitUp("head", "tv", "tail", "end");
        Traffic traffic = lab.send("source", TestLab.GROUP, 1500);
        traffic.assertWholeAt("near", "far");
        traffic.assertOneCopyAlong("head", "left", "join", "tail", "end");
        assertThat(lab.router("left").show("lsp"))
                .singleElement()
                .matches(lsp -> lsp.path("p2mp-id").isNull());
        assertThat(lab.wire("head", "left").field("mpls && udp", "mpls.bottom")).containsOnly(bottomOfStackBits);
    }

    @Test
    void aFullLinkRefusesANewTreeUnlessItMayPreempt() {
        String first = tunnel("bandwidth: 60M, setup-priority: 4, hold-priority: 4", leaf("tail", "left"));
        String second = "  - {name: news, p2mp-id: 2, bandwidth: 50M, setup-priority: %1$d, hold-priority: %1$d,"
                + " leaves: [" + leaf("tail", "right") + "]}";
        lab.configure("head", first);
        Traffic traffic = lab.send("source");
        traffic.awaitAt("near");

        lab.configure("head", first + second.formatted(4));

        // Admission control failure: requested bandwidth unavailable.
        lab.awaitError("head", "news", "join", 1, 2);
        traffic.assertWholeAt("near");
        assertThat(reserved("join", "to-tail")).isEqualTo(60_000_000);
        long preemptions = lab.counter("join", "rsvp", "preemptions");

        lab.configure("head", first + second.formatted(1));

        lab.awaitUp("head", "news", "tail");
        lab.awaitUp("head", "tv");
        assertThat(lab.counter("join", "rsvp", "preemptions")).isEqualTo(preemptions + 1);
        assertThat(reserved("join", "to-tail")).isEqualTo(50_000_000);
    }

    @Test
    void aPointToPointLspCarriesTraffic() {
        lab.configure("head", tunnel("", leaf("tail", "right")).replace("p2mp-id: 1", "tunnel-id: 7"));

        lab.awaitUp("head", "tv", "tail");
        Traffic traffic = lab.send("source");
        traffic.assertWholeAt("near");
        traffic.assertOneCopyAlong("head", "right", "join", "tail");
        assertThat(lab.wire("right", "join").field("rsvp.msg == 1", "rsvp.session.tunnel_id"))
                .isNotEmpty()
                .allMatch(ids -> ids.matches("7(,7)*"));
    }

    @Test
    void messagesAreSplitToFitTheMtuAndNeverFragmented() {
        List<String> leaves =
                IntStream.rangeClosed(1, 63).mapToObj(i -> "192.0.2." + i).toList();
        lab.configure(
                "tail", "loopbacks: " + leaves + "\nreceive: [{ingress: head, p2mp-id: 1, interfaces: [to-near]}]");
        lab.configure("left", "interfaces: [{name: to-join, mtu: 576}]");
        lab.configure("join", "interfaces: [{name: to-left, mtu: 576}]");
        List<String> items = leaves.stream()
                .map(leaf -> "{to: " + leaf + ", path: [left, join, tail]}")
                .toList();

        lab.configure("head", "rsvp: {pack-leaves: true}\n" + tunnel("", String.join(", ", items)));

        lab.awaitUp("head", "tv", leaves.toArray(String[]::new));
        lab.send("source").assertWholeAt("near");
        assertThat(lab.wire("head", "left").field("rsvp.msg == 1 && ip.len > 576", "ip.len"))
                .as("full Path messages, which the transit router must split")
                .isNotEmpty();
        String misfit = "ip.len > 576 || ip.flags.mf == 1 || ip.frag_offset > 0";
        assertThat(lab.wire("left", "join").field(misfit, "ip.len")).isEmpty();
        assertThat(lab.wire("join", "left").field(misfit, "ip.len")).isEmpty();
    }

    private static Traffic treeToTail() {
        lab.configure("head", tunnel("", leaf("tail", "left")));
        Traffic traffic = lab.send("source");
        traffic.awaitAt("near");
        return traffic;
    }

    private static String tree(String keys, String sideForTail, String sideForEnd) {
        return tunnel(keys, leaf("tail", sideForTail) + ", " + leaf("end", sideForEnd));
    }

    private static String leaf(String name, String side) {
        return "{to: " + name + ", path: [" + side + ", join, tail" + (name.equals("end") ? ", end]}" : "]}");
    }

    private static String tunnel(String keys, String leaves) {
        return """
                tunnels:
                  - {name: tv, p2mp-id: 1, traffic: [{interface: to-source, group: %s}], leaves: [%s], %s}
                """.formatted(TestLab.GROUP, leaves, keys);
    }

    private static long reserved(String router, String interfaceName) {
        return lab.router(router)
                .show("interfaces")
                .valueStream()
                .filter(item -> item.path("name").asText().equals(interfaceName))
                .mapToLong(item -> item.required("reserved-bandwidth").asLong())
                .sum();
    }
}
