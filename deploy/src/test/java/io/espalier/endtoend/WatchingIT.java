package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.lab.network.Cable;
import io.espalier.lab.network.Router.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** How an operator watches a tree: LSP ping and traceroute, the page, and the metrics. Core is a bud that delivers nowhere. */
class WatchingIT {
    private static final String HOSTILE = "\"><img src=x onerror=alert(1)>";

    @RegisterExtension
    static final TestLab lab = TestLab.of("""
            defaults:
              rsvp: {hello: off}
              web: {}
            routers:
              head:
                tunnels:
                  - name: tv
                    p2mp-id: 1
                    bandwidth: 20M
                    traffic: [{interface: to-camera, group: 232.1.1.1}]
                    leaves: [{to: core}, {to: east}, {to: west}]
                  - name: '"><img src=x onerror=alert(1)>'
                    p2mp-id: 2
                    leaves: [{to: east}, {to: west, path: [core, 10.9.9.9]}]
                  - {name: line, tunnel-id: 3, leaves: [{to: west}]}
              core:
              east:
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen]}]
              west:
            hosts: [camera, screen]
            links: [[head, core], [core, east], [core, west], [camera, head], [east, screen]]
            """);

    @TempDir
    Path directory;

    @BeforeEach
    void awaitTrees() {
        lab.awaitUp("head", "tv", "core", "east", "west");
        lab.awaitUp("head", HOSTILE, "east");
        lab.awaitUp("head", "line", "west");
    }

    @Test
    void everyLeafAnswersAPingThatCameAlongTheTree() {
        assertThat(ping("tv", "--jitter=50ms", "--size=1000"))
                .containsExactly("10.255.0.2 ok", "10.255.0.3 ok", "10.255.0.4 ok");
        assertThat(ping("tv", "--leaf=10.255.0.3")).containsExactly("10.255.0.3 ok");
        assertThat(ping("tv", "--node=10.0.3.2")).containsExactly("10.0.3.2 ok");
        assertThat(ping("line")).containsExactly("10.255.0.4 ok");
        assertThat(ping(HOSTILE)).containsExactly("10.255.0.3 ok", "10.255.0.4 down");

        assertThat(lab.wire("core", "west")
                        .field(
                                "mpls.ttl == 254 && ip.len == 1000 && ip.ttl == 1 && ip.opt.ra && mpls_echo.tlv.echo_jitter == 50"
                                        + " && mpls_echo.tlv.fec.rsvp_p2mp_ipv4_id == 1",
                                "mpls_echo.tlv.fec.rsvp_p2mp_ipv4_sender"))
                .containsExactly("10.255.0.1");
        assertThat(lab.wire("core", "head").field("mpls_echo.msg_type == 2 && mpls_echo.return_code == 3", "ip.src"))
                .hasSize(3 + 1 + 1 + 1 + 1);
    }

    @Test
    void tracerouteDrawsTheTreeWithItsLabels() {
        Outcome trace = lab.router("head").run("traceroute", "tv", "--timeout=10s");

        assertThat(trace.status()).as(trace.errors()).isZero();
        assertThat(trace.output())
                .contains("└─[" + label("core") + "]─ 10.255.0.2  (leaf)")
                .containsPattern("    .─\\[" + label("east") + "]─ 10.255.0.3  \\(leaf\\)")
                .containsPattern("    .─\\[" + label("west") + "]─ 10.255.0.4  \\(leaf\\)");
        assertThat(lab.wire("core", "head").field("mpls_echo.tlv.dd_map.ds_ip", "mpls_echo.subtlv.label"))
                .singleElement()
                .satisfies(labels ->
                        assertThat(labels.split(",", -1)).containsExactlyInAnyOrder(label("east"), label("west")));
    }

    @Test
    void aBranchThatIsSignalledButCarriesNothingIsFound() {
        Cable cable = Cable.of(lab.lab(), "core", "west");
        cable.silence();
        try {
            eventually(() -> {
                Outcome ping = lab.router("head").run("ping", "tv", "--count=1", "--timeout=500ms");
                assertThat(ping.errors().strip()).isEqualTo("espalier: silent: 10.255.0.4");
                assertThat(ping.status()).isOne();
            });
            eventually(() -> {
                Outcome trace = lab.router("head").run("traceroute", "tv", "--timeout=500ms");
                assertThat(trace.output()).contains("10.255.0.3  (leaf)", label("west") + "]─ 10.0.3.2  (no answer)");
                assertThat(trace.errors().strip()).isEqualTo("espalier: not reached: 10.255.0.4");
            });
            lab.awaitUp("head", "tv", "core", "east", "west");
        } finally {
            cable.mend();
        }
    }

    @Test
    void promtoolAcceptsTheMetricsOfATreeWithAHostileName() throws IOException {
        lab.send("camera").awaitAt("screen");

        String metrics =
                lab.on("core", "curl", "--silent", "--fail", "--noproxy", "*", "http://127.0.0.1:9875/metrics");

        Path file = Files.writeString(directory.resolve("metrics"), metrics);
        Shell.output(new ProcessBuilder("promtool", "check", "metrics").redirectInput(file.toFile()));
        assertThat(metrics)
                .contains("espalier_ready{router=\"10.255.0.2\"} 1", "name=\"\\\"><img")
                .containsPattern("espalier_lsp_leaves\\{.*name=\"tv\".*state=\"up\".*} 3")
                .containsPattern("espalier_branch_packets_total\\{.*interface=\"to-east\".*p2mp_id=\"1\".*} [1-9]");
    }

    @Test
    void theListenerOnlyReadsAndOnlyOnTheLoopback() {
        assertThat(status("--request", "POST", "http://127.0.0.1:9875/v1/prune"))
                .isEqualTo("405");
        assertThat(status("http://127.0.0.1:9875/v1/config")).isEqualTo("404");
        assertThat(status("--header", "Host: example.org", "http://127.0.0.1:9875/"))
                .isEqualTo("421");
        assertThat(status("http://10.255.0.2:9875/")).isEqualTo("000");
    }

    @Test
    void aListenerThatCannotBeHadLeavesTheOldOne() throws IOException {
        String text = Files.readString(lab.router("core").configuration());
        Path file = Files.writeString(
                directory.resolve("moved.yaml"), text.replace("web: {}", "web: {address: 192.0.2.99}"));

        Outcome outcome = lab.router("core").run("apply", file.toString());

        assertThat(outcome.errors()).contains("is not applied: web: cannot listen on port 9875 of 192.0.2.99");
        assertThat(status("http://127.0.0.1:9875/")).isEqualTo("200");
    }

    @Test
    void thePageDrawsTheWholeLabInChromium() throws IOException {
        lab.send("camera").awaitAt("screen");
        // On a host of the lab, where nothing beyond the lab can be reached.
        Path said = directory.resolve("said");
        Process server = lab.lab()
                .command("screen", "espalier", "lab", "web", lab.lab().name())
                .redirectOutput(said.toFile())
                .start();
        try {
            eventually(() -> assertThat(said).content().contains("http://127.0.0.1:9875/"));

            eventually(() -> assertThat(page())
                    .contains("4 routers", "3 of 3 leaves up", "20 Mbit/s reserved", ">east<", "label " + label("west"))
                    .containsPattern("class=\"link up flowing\".*?class=\"rate\"[^>]*>[1-9][0-9.]* [kM]bit/s<")
                    .containsPattern("class=\"node down\".*?>west<.*?, says core<")
                    .contains("<h2>\"&gt;&lt;img src=x onerror=alert(1)&gt;</h2>")
                    .doesNotContain("<img"));
        } finally {
            server.destroy();
        }
    }

    private String page() {
        return lab.on(
                "screen",
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + directory.resolve("profile"),
                "--virtual-time-budget=4000",
                "--dump-dom",
                "http://127.0.0.1:9875/");
    }

    private static String status(String... request) {
        List<String> command = new ArrayList<>(
                List.of("curl", "--silent", "--noproxy", "*", "--output", "/dev/null", "--write-out", "%{http_code}"));
        command.addAll(List.of(request));
        return Shell.run(lab.lab().command("core", command.toArray(String[]::new)))
                .output();
    }

    private static String label(String router) {
        return lab.lsps(router, "tv").get(0).path("in-label").asText();
    }

    /** Each leaf with its state, after one request. */
    private static List<String> ping(String... words) {
        List<String> command = new ArrayList<>(List.of("ping", "--json", "--count=1", "--timeout=10s"));
        command.addAll(List.of(words));
        Outcome outcome = lab.router("head").run(command.toArray(String[]::new));
        assertThat(outcome.output()).as(outcome.errors()).isNotEmpty();
        JsonNode rows = Json.parse(outcome.output().getBytes(UTF_8));
        return rows.valueStream()
                .map(row ->
                        row.path("address").asText() + " " + row.path("state").asText())
                .toList();
    }
}
