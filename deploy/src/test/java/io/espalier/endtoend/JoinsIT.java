package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.address.IpAddress;
import io.espalier.bindings.namespace.FrameSocket;
import io.espalier.bindings.socket.KernelException;
import io.espalier.lab.probe.Flow;
import io.espalier.lab.probe.Receiver;
import io.espalier.lab.probe.Source;
import io.espalier.lab.probe.Tally;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hosts with ordinary multicast sockets make their routers join and leave a tree. */
class JoinsIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of(TestLab.example("joins"));

    private static final int A_GOOD_RUN = 50;
    private static final String TUNNEL = """
            tunnels:
              - name: tv
                p2mp-id: 1
                traffic: [{interface: to-camera, group: 232.1.0.0/16}, {interface: to-camera, group: "ff3e::/96"}]
            """;

    private static final String EAST = """
            rsvp: {drafts: true}
            interfaces: [{name: to-screen1, igmp: true}]
            receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen1], join-for: [232.1.0.0/16]}]
            """;

    private final List<AutoCloseable> sockets = new ArrayList<>();

    /** A flow from the camera. */
    private record Channel(Flow flow, Source source) {}

    @AfterEach
    void closeSockets() {
        CloseHelper.closeAll(sockets);
    }

    @ParameterizedTest
    @CsvSource({"232.1.1.1, 232.1.1.2, IGMPv3", "ff3e::1, ff3e::2, MLDv2"})
    void aSocketBringsItsGroupAndNoOtherAndClosingItPrunesTheBranch(String group, String other, String version) {
        Channel wanted = send(group);
        Channel unwanted = send(other);
        Receiver staying = listen("screen2", wanted);
        Receiver passing = listen("screen1", wanted);
        awaitRun(wanted, passing, staying);
        assertThat(lab.router("east").run("show", "groups").output()).contains("to-screen1", group, version);
        assertThat(lab.router("head").run("show", "joins").output()).contains(lab.address("east"), "admitted");

        passing.close();
        lab.awaitNoStateAt("east");

        awaitRun(wanted, staying);
        assertThat(staying.tally().toString()).endsWith(" 0 lost, 0 doubled");
        assertThat(on("core", "east", unwanted).count()).isPositive();
        assertThat(on("east", "screen1", unwanted).count()).isZero();
    }

    @Test
    void withoutTheDraftsAListedLeafStillDeliversOnlyTheWantedGroupsAndSources() {
        lab.configure("head", TUNNEL + "    leaves: [{to: east}, {to: west}]");
        lab.configure("east", """
                interfaces: [{name: to-screen1, igmp: true}]
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen1], join-for: [232.1.0.0/16]}]
                """);
        lab.on("screen2", "sh", "-c", "echo 2 > /proc/sys/net/ipv4/conf/all/force_igmp_version");
        Channel fromCamera = send("232.1.2.1");
        Channel fromAnother = send("232.1.2.2");
        listen("screen1", fromAnother, IpAddress.parse("192.0.2.99"));
        Receiver specific = listen("screen1", fromCamera, IpAddress.parse(lab.address("camera")));
        Receiver older = listen("screen2", fromAnother);

        awaitRun(fromCamera, specific);
        awaitRun(fromAnother, older);
        assertThat(lab.router("west").run("show", "groups").output()).contains("IGMPv2");
        assertThat(lab.router("east").run("show", "groups").output()).contains("only 192.0.2.99");
        assertThat(lab.router("east").run("show", "joins").output()).contains("rsvp.drafts is not set");
        assertThat(on("east", "screen1", fromAnother).count()).isZero();
        assertThat(on("west", "screen2", fromCamera).count()).isZero();

        older.close();
        eventually(() ->
                assertThat(lab.router("west").run("show", "groups").output()).doesNotContain("232.1.2.2"));
        lab.on("screen2", "sh", "-c", "echo 0 > /proc/sys/net/ipv4/conf/all/force_igmp_version");
    }

    @Test
    void theLeafShowsWhyItsJoinFails() {
        lab.configure("head", "rsvp: {drafts: true}");
        lab.configure("east", """
                rsvp: {drafts: true, refresh: 500ms}
                interfaces: [{name: to-screen1, igmp: true}]
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen1], join-for: [232.1.0.0/16]}]
                """);
        listen("screen1", send("232.1.3.1"));
        awaitRefusal(240, 1, "not the ingress of such a tree");

        lab.configure("head", TUNNEL + "    accept-joins: [10.9.0.0/16]\nrsvp: {drafts: true}");
        awaitRefusal(240, 4, "not allowed");

        lab.configure("core", "interfaces: [{name: to-east, rsvp: false}]");
        lab.configure("head", TUNNEL + "    accept-joins: [10.255.0.0/24]\nrsvp: {drafts: true}");
        awaitRefusal(24, 5, "no route");
    }

    @Test
    void anIngressWithKeysAdmitsOnlyALeafThatHasThem() {
        // A leaf that is still joined could not leave once its Leave needs a key.
        eventually(() -> assertThat(lab.router("head").show("joins")).isEmpty());
        lab.configure("head", TUNNEL + "    accept-joins: [10.255.0.0/24]\nrsvp: {drafts: true}\n" + keys("right"));
        lab.configure("east", EAST + keys("wrong"));
        Channel channel = send("232.1.6.1");
        Receiver signing = listen("screen1", channel);
        listen("screen2", channel);

        for (String counter : List.of("dropped-bad-digest", "dropped-unsigned")) {
            eventually(() ->
                    assertThat(lab.counter("head", "rsvp", counter)).as(counter).isPositive());
        }
        assertThat(lab.router("head").show("joins")).isEmpty();

        lab.configure("east", EAST + keys("right"));
        awaitRun(channel, signing);
        lab.awaitUp("head", "tv", "east");
    }

    @Test
    void aTreeSignalledOverIpv6CanBeJoined() {
        lab.configure("core", """
                loopbacks: ["2001:db8:ffff::2"]
                interfaces:
                  - {name: to-head, addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}
                  - {name: to-east, addresses: [10.0.3.1/24, "2001:db8:3::1/64"]}
                routes:
                  - {prefix: "2001:db8:ffff::1/128", via: "2001:db8:2::1"}
                  - {prefix: "2001:db8:ffff::3/128", via: "2001:db8:3::2"}
                """);
        lab.configure("head", TUNNEL + """
                    accept-joins: ["2001:db8:ffff::/64"]
                rsvp: {drafts: true}
                loopbacks: ["2001:db8:ffff::1"]
                interfaces: [{name: to-core, addresses: [10.0.2.1/24, "2001:db8:2::1/64"]}]
                routes: [{prefix: "2001:db8:ffff::/64", via: "2001:db8:2::2"}]
                """);
        lab.configure("east", """
                rsvp: {drafts: true}
                loopbacks: ["2001:db8:ffff::3"]
                interfaces:
                  - {name: to-core, addresses: [10.0.3.2/24, "2001:db8:3::2/64"]}
                  - {name: to-screen1, igmp: true}
                routes: [{prefix: "2001:db8:ffff::/64", via: "2001:db8:3::1"}]
                receive: [{ingress: "2001:db8:ffff::1", p2mp-id: 1, interfaces: [to-screen1], join-for: ["ff3e::/96"]}]
                """);
        Channel channel = send("ff3e::4");
        awaitRun(channel, listen("screen1", channel));
    }

    @Test
    void aJoinedLeafOutlivesARestartOfEitherEnd() {
        Channel channel = send("232.1.5.1");
        Receiver receiver = listen("screen1", channel);
        awaitRun(channel, receiver);

        restart("head");
        assertThat(lab.router("head").run("show", "joins").output()).contains(lab.address("east"));
        lab.awaitUp("head", "tv", "east");
        restart("east");
        eventually(() -> assertThat(joinAt("east").path("state").asText()).isEqualTo("joined"));

        awaitRun(channel, receiver);
        assertThat(receiver.tally().toString()).endsWith(" 0 lost, 0 doubled");
    }

    @Test
    void aMalformedReportIsCountedAndDropped() throws KernelException {
        long before = lab.counter("east", "igmp", "dropped-malformed");
        try (FrameSocket host = FrameSocket.open(lab.lab().namespace("screen1"), device("screen1"))) {
            // An IGMPv2 report for 232.1.9.9 with a wrong checksum.
            host.send(HexFormat.of()
                    .parseHex("01005e0101010200000000090800" + "4600002000010000010279cbc0000209e801010194040000"
                            + "160000fde8010909"));
        }
        eventually(() ->
                assertThat(lab.counter("east", "igmp", "dropped-malformed")).isEqualTo(before + 1));
        assertThat(lab.router("east").run("show", "groups").output()).doesNotContain("232.1.9.9");
    }

    private static String keys(String secret) {
        Path file = KeyFile.write(
                secret + "-keys.yaml", "joins: [{id: 1, algorithm: hmac-sha-256, secret: " + secret + "}]");
        return "authentication: {key-file: \"" + file + "\", routers: [{prefix: 10.255.0.0/24, key-chain: joins}]}";
    }

    private Channel send(String group) {
        Flow flow = new Flow(IpAddress.parse(group), 200);
        Source source = new Source(lab.lab().namespace("camera"), device("camera"), flow, Duration.ofMillis(4));
        sockets.add(source);
        return new Channel(flow, source);
    }

    private Receiver listen(String host, Channel channel) {
        return listen(host, channel, null);
    }

    private Receiver listen(String host, Channel channel, IpAddress source) {
        Receiver receiver = new Receiver(lab.lab().namespace(host), device(host), channel.flow(), source);
        sockets.add(receiver);
        return receiver;
    }

    private static String device(String host) {
        return lab.network().attachmentsOf(host).get(0).device();
    }

    private static void awaitRun(Channel channel, Receiver... receivers) {
        int later = channel.source().sent() + A_GOOD_RUN;
        for (Receiver receiver : receivers) {
            eventually(() -> assertThat(receiver.tally().last()).isGreaterThan(later));
        }
    }

    private static Tally on(String from, String to, Channel channel) {
        return lab.tap()
                .copies(channel.flow(), lab.network().farEnd(from, to).stream().toList());
    }

    private static JsonNode joinAt(String leaf) {
        return lab.router(leaf).show("joins").path(0);
    }

    private static void restart(String router) {
        ProcessHandle killed = lab.router(router).process("control").orElseThrow();
        killed.destroyForcibly();
        eventually(() -> assertThat(lab.router(router).process("control"))
                .hasValueSatisfying(next -> assertThat(next).isNotEqualTo(killed)));
    }

    private static void awaitRefusal(int code, int value, String words) {
        eventually(() -> {
            JsonNode error = joinAt("east").path("error");
            assertThat(List.of(error.path("code").asInt(), error.path("value").asInt()))
                    .containsExactly(code, value);
        });
        assertThat(lab.router("east").run("show", "joins").output()).contains("failed", words);
        eventually(() ->
                assertThat(lab.router("east").run("show", "events").output()).contains(words));
    }
}
