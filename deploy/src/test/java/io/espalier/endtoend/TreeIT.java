package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.lab.network.Router;
import io.espalier.lab.network.Router.Outcome;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of a tree on the seven routers of RFC 4875 Appendix A. */
class TreeIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of(TestLab.example("appendix-a").with("PE1", "{}"));

    private static final String PE2 = "{to: PE2, path: [P2, PE2]}";
    private static final String PE3 = "{to: PE3, path: [P3, P1, PE3]}";
    private static final String PE4 = "{to: PE4, path: [P3, P1, PE4]}";
    private static final String IPV6_GROUP = "ff3e::8000:1";

    @ParameterizedTest
    @ValueSource(strings = {TestLab.GROUP, IPV6_GROUP})
    void aFullSizedPacketReachesEveryReceiverWholeWithOneCopyOnEachLink(String group) {
        signal(false, PE2, PE3, PE4);
        lab.awaitUp("PE1", "tv", "PE2", "PE3", "PE4");

        Traffic traffic = lab.send("S1", group, 1500);

        traffic.assertWholeAt("R1", "R2", "R3", "R4");
        traffic.assertOneCopyAlong("PE1", "P2", "PE2", "R1");
        traffic.assertOneCopyAlong("PE1", "P3", "P1", "PE3", "R2");
        traffic.assertOneCopyAlong("P1", "PE4", "R4");
        assertThat(traffic.at("R3").first())
                .as("a leaf that is up gets the very next packet")
                .isOne();
        assertThat(lab.wire("PE4", "R3").field("udp", "frame.len")).containsOnly("1514");
    }

    @ParameterizedTest(name = "pack-leaves: {0}")
    @ValueSource(booleans = {false, true})
    void graftingAndPruningCostTheOtherLeavesNoPacket(boolean packed) {
        signal(packed, PE2, PE4);
        Traffic traffic = lab.send("S1");
        traffic.awaitAt("R1", "R3");
        JsonNode label = lab.awaitUp("P1", "tv", "PE4").path("in-label");

        for (int round = 0; round < 3; round++) {
            signal(packed, PE3, PE2, PE4);
            traffic.awaitAt("R2");
            assertThat(lab.awaitUp("P1", "tv", "PE3", "PE4").path("in-label")).isEqualTo(label);

            signal(packed, PE2, PE4);
            lab.awaitNoStateAt("PE3");
            lab.awaitUp("P1", "tv", "PE4");
        }
        traffic.awaitAt("R3");
        int onThePrunedBranch = traffic.on("P1", "PE3").count();

        traffic.assertWholeAt("R1", "R3", "R4");
        traffic.assertOneCopyAlong("PE1", "P3", "P1", "PE4");
        assertThat(traffic.at("R2").doubled()).isZero();
        assertThat(traffic.on("P1", "PE3").count()).isEqualTo(onThePrunedBranch);
    }

    @Test
    void removingATunnelRemovesItsStateOnEveryRouterAtOnce() {
        signal(false, PE2, PE3, "{to: PE4}");
        lab.awaitUp("PE1", "tv", "PE2", "PE3", "PE4");
        assertThat(lab.network().routers())
                .allSatisfy(node ->
                        assertThat(lab.router(node.name()).show("forwarding")).hasSize(1));

        lab.configure("PE1", "{}");

        lab.awaitNoState();
        assertThat(lab.network().routers())
                .allSatisfy(node -> assertThat(lab.counter(node.name(), "rsvp", "path-timeouts"))
                        .isZero());
    }

    @Test
    void aBranchThatLosesItsCableComesBackAndTheOthersCarryOn() {
        signal(false, PE2, PE3, PE4);
        Traffic traffic = lab.send("S1");
        traffic.awaitAt("R1", "R2", "R3");

        Shell.output(Shell.espalier("lab", "cut", "--name", lab.lab().name(), "P1", "PE3"));
        try {
            lab.awaitUp("PE1", "tv", "PE2", "PE4");
        } finally {
            Shell.output(Shell.espalier("lab", "mend", "--name", lab.lab().name(), "PE3", "P1"));
        }

        traffic.awaitAt("R2");
        traffic.assertWholeAt("R1", "R3", "R4");
    }

    @Test
    void aBadConfigurationNamesItsLineAndChangesNothing(@TempDir Path directory) throws IOException {
        signal(false, PE2);
        Traffic traffic = lab.send("S1");
        traffic.awaitAt("R1");
        Router ingress = lab.router("PE1");
        JsonNode before = lab.awaitUp("PE1", "tv", "PE2");
        // The tunnel's new ID would tear the tree down, if any part of the file were taken.
        String text = Files.readString(ingress.configuration()).replace("p2mp-id: 1", "p2mp-id: 2")
                + "static-lsps: [{in-label: 100, branches: [{interface: to-nowhere, label: 200}]}]\n";
        Path file = Files.writeString(directory.resolve("bad.yaml"), text);

        Outcome outcome = Shell.run(Shell.espalier("apply", "--dir", ingress.directory(), file));

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.errors())
                .hasLineCount(1)
                .startsWith(file + ":" + text.lines().count() + ": ")
                .contains("to-nowhere");
        traffic.assertWholeAt("R1");
        assertThat(lab.lsps("PE1", "tv")).containsExactly(before);
    }

    @Test
    void arpAndPingWorkThroughTheHostInterfaces() {
        lab.on("S1", "ip", "neighbour", "flush", "all");

        for (String target : List.of("10.0.1.2", "2001:db8:1::2", lab.address("PE4"), lab.address("R4"))) {
            assertThat(lab.on("S1", "ping", "-c", "3", "-i", "0.1", "-w", "60", "-s", "1400", target))
                    .doesNotContain("DUP!", "duplicates");
        }

        assertThat(lab.on("S1", "ip", "neighbour", "show", "10.0.1.2")).contains("02:00:00:00:01:02");
        eventually(() -> {
            List<String> asked = lab.wire("S1", "PE1").field("arp.opcode == 1", "arp.dst.proto_ipv4");
            assertThat(lab.wire("PE1", "S1").field("arp.opcode == 2", "arp.src.proto_ipv4"))
                    .as("one answer for each question")
                    .isNotEmpty()
                    .isEqualTo(asked);
        });
    }

    @Test
    void tcpCrossesTheLabFromHostsThatOffloadTheirChecksums() throws IOException {
        byte[] sent = new byte[200_000];
        new Random(1).nextBytes(sent);
        try (ServerSocketChannel server = lab.lab()
                        .namespace("R4")
                        .open(() -> ServerSocketChannel.open().bind(new InetSocketAddress(lab.address("R4"), 0)));
                SocketChannel client =
                        lab.lab().namespace("S1").open(() -> SocketChannel.open(server.getLocalAddress()));
                SocketChannel accepted = server.accept()) {
            client.configureBlocking(false);
            accepted.configureBlocking(false);
            ByteBuffer out = ByteBuffer.wrap(sent);
            ByteBuffer in = ByteBuffer.allocate(sent.length);

            eventually(() -> {
                client.write(out);
                accepted.read(in);
                assertThat(in.remaining()).isZero();
            });

            assertThat(in.array()).isEqualTo(sent);
        }
        assertThat(lab.wire("S1", "PE1").field("tcp", "frame.len"))
                .allMatch(length -> Integer.parseInt(length) <= 1514);
    }

    private static void signal(boolean packed, String... leaves) {
        lab.configure("PE1", """
                rsvp: {pack-leaves: %s}
                tunnels:
                  - name: tv
                    p2mp-id: 1
                    traffic: [{interface: to-S1, group: %s}, {interface: to-S1, group: "%s"}]
                    leaves: %s
                """.formatted(packed, TestLab.GROUP, IPV6_GROUP, List.of(leaves)));
    }
}
