package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.bindings.linux.Cores;
import io.espalier.config.yaml.SourceText;
import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Router.Outcome;
import io.espalier.lab.topology.Topology;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One router, driven by {@code espalier traffic} and by other people's generators. Every queue holds a whole trial. */
class GeneratorsIT {
    private static final String TOPOLOGY = """
            routers:
              core:
                interfaces:
                  - {name: in, port: {vdev: "%s"}, mpls: true, mac: "02:00:00:00:00:01"}
                  - {name: left, port: {vdev: "%s"}, mpls: true}
                  - {name: right, port: {vdev: "%s"}, mpls: true}
                static-lsps:
                  - in-label: 1000
                    branches: &both
                      - {interface: left, mac: "02:00:00:00:00:02", labels: [300, 2000]}
                      - {interface: right, deliver: true}
                  - {in-label: 1001, branches: *both}
                  - in-label: 1100
                    branches:
                      - {interface: left, mac: "02:00:00:00:00:02", label: 2000}
                      - {interface: left, mac: "02:00:00:00:00:03", label: 2001}
                      - {interface: right, deliver: true}
                  - name: memif
                    traffic: [{interface: in, group: 232.1.1.1}]
                    branches:
                      - {interface: left, mac: "02:00:00:00:00:02", label: 2000}
                      - {interface: right, mac: "02:00:00:00:00:03", label: 2001}
                  - name: veth
                    traffic: [{interface: to-feed, group: 232.1.1.0/24}, {interface: to-feed, group: "ff3e::1"}]
                    branches: [{interface: to-screen, mac: "02:00:00:00:00:04", label: 2002}]
            hosts: [feed, screen]
            links: [[feed, core], {between: [core, screen], mpls: true}]
            """.formatted(memif(0, "server"), memif(1, "server"), memif(2, "server"));

    private static final String OVER_MEMIF = " --mac 02:00:00:00:00:01 --json --tx vdev:%s --rx vdev:%s --rx vdev:%s"
            .formatted(memif(0, "client"), memif(1, "client"), memif(2, "client"));

    private static final Lab lab = new Lab(TestLab.uniqueName("generators"));

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path directory;

    @BeforeAll
    static void up() {
        Runtime.getRuntime().addShutdownHook(new Thread(lab::down));
        lab.up(Topology.parse(new SourceText("topology", TOPOLOGY)), ready -> {});
    }

    @AfterEach
    void awaitLastPeersLeaving() {
        started.forEach(Process::destroy);
        eventually(() -> assertThat(port("in").path("up").asBoolean()).isFalse());
    }

    @AfterAll
    static void down() {
        lab.down();
    }

    @Test
    void everyBranchGetsEveryFrameOnce() {
        Outcome outcome = traffic("send --labels 1000 --streams 2 --size 1400 --rate 1G --count 4000 --wait 60s");

        assertThat(outcome.status()).as(outcome.errors()).isZero();
        assertThat(json(outcome.output()).path("branches"))
                .allSatisfy(branch -> assertWhole(branch, 4000))
                .allSatisfy(branch ->
                        assertThat(branch.at("/latency-ns/min").asLong()).isPositive())
                .extracting(branch -> branch.path("labels").toString())
                .containsExactly("[300,2000]", "[]");
    }

    @Test
    void aSecondCopyOnOneBranchIsAFault() {
        Outcome outcome = traffic("send --labels 1100 --rate 50kpps --count 1000 --wait 60s");

        assertThat(outcome.status()).isOne();
        assertThat(outcome.errors()).contains("duplicated");
        JsonNode branches = json(outcome.output()).path("branches");
        assertThat(branches.at("/0/duplicated").asLong()).isPositive();
        assertWhole(branches.path(1), 1000);
    }

    @Test
    void theSearchEndsWithAFullLengthTrialAndAChart() {
        Path chart = directory.resolve("chart.svg");

        Outcome outcome = traffic("search --labels 1000 --sizes 1400 --line-rate 50M --short-duration 100ms "
                + "--duration 200ms --resolution 50 --rest 0 --wait 60s --chart " + chart);

        // A busy machine may keep the generator from sending in time, so the rate is not judged.
        JsonNode result = json(outcome.output()).path(0);
        assertThat(result.path("line-pps").asInt()).isEqualTo(50_000_000 / (1420 * 8));
        assertThat(result.path("trials"))
                .isNotEmpty()
                .allSatisfy(trial -> assertThat(trial.path("branches"))
                        .allSatisfy(branch ->
                                assertWhole(branch, trial.path("frames").asLong())));
        assertThat(outcome.errors()).containsPattern(outcome.status() == 0 ? "full +clean" : "could send only");
        assertThat(chart).content().contains("Zero-loss rate", "1400 bytes");
    }

    @Test
    void aSearchWithAnUnknownLabelEndsAtOnce() {
        Outcome outcome = traffic("search --labels 999 --wait 100ms");

        assertThat(outcome.status()).isOne();
        assertThat(outcome.errors()).contains("no frame of 64 bytes reached vdev:net_memif1 or vdev:net_memif2");
    }

    @Test
    void testpmdGetsACopyOfItsOwnFramesOnEachBranch() throws IOException {
        String cores = Cores.allowed().stream().mapToObj(Integer::toString).collect(Collectors.joining(","));
        Process testpmd = start(
                "core",
                "stdbuf -oL dpdk-testpmd --lcores=(0,1)@(" + cores + ") --no-huge -m 256 --no-pci --no-shconf "
                        + "--no-telemetry --vdev=" + memif(0, "client") + " --vdev=" + memif(1, "client") + " --vdev="
                        + memif(2, "client") + " -- --interactive --forward-mode=rxonly --port-topology=loop "
                        + "--no-mlockall --total-num-mbufs=8192 --burst=32 --tx-ip=198.18.0.1,232.1.1.1 "
                        + "--eth-peer=0,01:00:5e:01:01:01");
        PrintWriter console = new PrintWriter(testpmd.outputWriter(UTF_8), true);
        eventually(() -> assertThat(List.of("in", "left", "right"))
                .allMatch(name -> port(name).path("up").asBoolean()));

        console.println("start tx_first 100");

        // 64 bytes each, and a label.
        eventually(() -> {
            console.println("show port stats all");
            assertThat(output("core"))
                    .content()
                    .containsPattern("for port 1 +#+\\s+RX-packets: 3200 +RX-missed: 0 +RX-bytes: +217600")
                    .containsPattern("for port 2 +#+\\s+RX-packets: 3200 +RX-missed: 0 +RX-bytes: +217600");
        });
    }

    @Test
    void tcpreplayReplaysACaptureThatArrivesWhole() throws IOException {
        Path capture = directory.resolve("streams.pcap");
        Shell.output(Shell.espalier(
                (Object[]) words("traffic pcap " + capture + " --streams 4 --rate 20kpps --count 1000")));
        Process receiver = receive("--streams 4 --count 1000");

        Shell.output(lab.command("feed", "tcpreplay", "--intf1=" + hostPort("feed"), capture.toString()));

        assertReceived(receiver, 1000);
    }

    @Test
    void oneHostSendsIpv6AndAnotherChecksIt() throws IOException {
        Process receiver = receive("--count 1000");

        Shell.output(lab.command(
                "feed",
                words("espalier traffic send --group ff3e::1 --size 1518 --rate 20kpps --count 1000 --tx kernel:"
                        + hostPort("feed"))));

        assertReceived(receiver, 1000);
    }

    private Process receive(String options) throws IOException {
        Process receiver = start(
                "screen",
                "espalier traffic receive --json --wait 60s --rx kernel:" + hostPort("screen") + " " + options);
        eventually(() -> assertThat(errors("screen")).content().contains("Waiting for test frames"));
        return receiver;
    }

    private void assertReceived(Process receiver, long frames) throws IOException {
        eventually(() -> assertThat(receiver.isAlive()).isFalse());
        JsonNode branch = json(Files.readString(output("screen"))).at("/branches/0");
        assertWhole(branch, frames);
        assertThat(branch.path("labels")).hasToString("[2002]");
        assertThat(receiver.exitValue()).isZero();
    }

    private Process start(String node, String command) throws IOException {
        Process process = lab.command(node, words(command))
                .redirectOutput(output(node).toFile())
                .redirectError(errors(node).toFile())
                .start();
        started.add(process);
        return process;
    }

    private Path output(String node) {
        return directory.resolve(node + ".out");
    }

    private Path errors(String node) {
        return directory.resolve(node + ".err");
    }

    private static void assertWhole(JsonNode branch, long frames) {
        assertThat(branch.path("received").asLong()).as("%s", branch).isEqualTo(frames);
        assertThat(List.of("lost", "duplicated", "reordered", "damaged"))
                .as("%s", branch)
                .allMatch(fault -> branch.required(fault).asLong() == 0);
    }

    private static Outcome traffic(String command) {
        return Shell.run(lab.command("core", words("espalier traffic " + command + OVER_MEMIF)));
    }

    private static JsonNode port(String name) {
        return lab.router("core")
                .show("interfaces")
                .valueStream()
                .filter(port -> port.path("name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static String hostPort(String host) {
        return json(Shell.output(lab.command(host, words("ip -json link show type veth"))))
                .at("/0/ifname")
                .asText();
    }

    /** The socket is abstract, so it exists only in the router's namespace. */
    private static String memif(int id, String role) {
        return "net_memif%d,id=%d,role=%s,socket=generators,rsize=13".formatted(id, id, role);
    }

    private static JsonNode json(String text) {
        return Json.parse(text.getBytes(UTF_8));
    }

    private static String[] words(String command) {
        return command.split(" ");
    }
}
