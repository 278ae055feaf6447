package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.address.IpAddress;
import io.espalier.config.yaml.SourceText;
import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Router;
import io.espalier.lab.probe.Flow;
import io.espalier.lab.probe.WireTap;
import io.espalier.lab.topology.Attachment;
import io.espalier.lab.topology.Network;
import io.espalier.lab.topology.Node;
import io.espalier.lab.topology.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A lab for the tests of one class. After each test the routers get their first settings back. After the last, tshark
 * judges every frame that a router has sent, and the lab is taken down.
 */
final class TestLab implements BeforeAllCallback, AfterTestExecutionCallback, AfterEachCallback, AfterAllCallback {
    static final String GROUP = "232.1.1.1";

    private static final Path REPORTS = Path.of("target/failsafe-reports");

    private final Topology initial;
    private final boolean startsRouters;
    private final List<Traffic> flows = new ArrayList<>();
    private final List<byte[]> earlierFrames = new ArrayList<>();
    private Topology topology;
    private Lab lab;
    private WireTap tap;

    private TestLab(Topology topology, boolean startsRouters) {
        this.initial = topology;
        this.topology = topology;
        this.startsRouters = startsRouters;
    }

    static TestLab of(Topology topology) {
        return new TestLab(topology, true);
    }

    static TestLab of(String topology) {
        return of(Topology.parse(new SourceText("topology", topology)));
    }

    /** A lab whose tests start and stop the routers themselves. */
    static TestLab wiredOnly(Topology topology) {
        return new TestLab(topology, false);
    }

    static Topology example(String name) {
        return Topology.read(exampleFile(name));
    }

    static Path exampleFile(String name) {
        return Lab.home().resolve("examples/" + name + ".yaml");
    }

    /** A name that no other run on this machine has. */
    static String uniqueName(String stem) {
        return "test-" + stem + "-" + ProcessHandle.current().pid();
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        lab = new Lab(uniqueName(context.getRequiredTestClass().getSimpleName()));
        Runtime.getRuntime().addShutdownHook(new Thread(lab::down));
        lab.wire(topology);
        tap = new WireTap(lab, network());
        if (startsRouters) {
            lab.start(network(), ready -> {});
        }
    }

    @Override
    public void afterTestExecution(ExtensionContext context) throws IOException {
        if (context.getExecutionException().isPresent()) {
            report(context.getRequiredTestMethod().getName());
        }
    }

    @Override
    public void afterEach(ExtensionContext context) {
        flows.forEach(Traffic::close);
        flows.clear();
        if (topology != initial) {
            // The tunnels go first, so that none is signalled again through routers that are half reset.
            network().routers().forEach(router -> configure(router.name(), "{}"));
            awaitNoState();
            topology = initial;
            lab.apply(topology);
        }
        earlierFrames.addAll(tap.frames(everywhere()));
        tap.close();
        tap = new WireTap(lab, network());
        if (startsRouters) {
            assertThat(network().routers())
                    .allSatisfy(node -> assertThat(counter(node.name(), "control", "internal-errors"))
                            .isZero());
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (!lab.exists()) {
            return;
        }
        earlierFrames.addAll(tap.frames(everywhere()));
        tap.close();
        lab.down();
        Set<String> routers = everywhere().stream()
                .filter(end -> network().isRouter(end.node()))
                .map(Attachment::mac)
                .collect(Collectors.toSet());
        earlierFrames.removeIf(
                frame -> !routers.contains(HexFormat.ofDelimiter(":").formatHex(frame, 6, 12)));
        new Tshark(REPORTS.resolve(context.getRequiredTestClass().getSimpleName() + ".pcap"), earlierFrames)
                .assertNothingMalformed();
    }

    Lab lab() {
        return lab;
    }

    Network network() {
        return topology.network();
    }

    WireTap tap() {
        return tap;
    }

    Router router(String name) {
        return lab.router(name);
    }

    String address(String node) {
        return network().node(node).orElseThrow().address().toString();
    }

    /** Replaces what the topology says under this router's name. */
    void configure(String router, String settings) {
        Topology changed = topology.with(router, settings);
        lab.apply(changed);
        topology = changed;
    }

    Traffic send(String host) {
        return send(host, GROUP, 200);
    }

    Traffic send(String host, String group, int packetBytes) {
        Traffic traffic = new Traffic(this, host, new Flow(IpAddress.parse(group), packetBytes));
        flows.add(traffic);
        return traffic;
    }

    /** What a command that must succeed prints on a node. */
    String on(String node, String... command) {
        return Shell.output(lab.command(node, command));
    }

    /** The frames that have arrived at one node, during this test, over its link with another. */
    Tshark wire(String from, String to) {
        return new Tshark(
                REPORTS.resolve(from + "-" + to + ".pcap"),
                tap.frames(network().farEnd(from, to).stream().toList()));
    }

    /** The LSPs of a tunnel at a router. */
    List<JsonNode> lsps(String router, String tunnel) {
        return router(router)
                .show("lsp")
                .valueStream()
                .filter(lsp -> lsp.path("name").asText().equals(tunnel))
                .toList();
    }

    /** Waits until the tunnel has one LSP at this router, on which these leaves and no others are up. */
    JsonNode awaitUp(String router, String tunnel, String... leaves) {
        List<String> addresses = List.of(leaves).stream()
                .map(leaf -> network().node(leaf).isPresent() ? address(leaf) : leaf)
                .toList();
        List<JsonNode> lsps = new ArrayList<>();
        eventually(() -> {
            lsps.clear();
            lsps.addAll(lsps(router, tunnel));
            assertThat(lsps).hasSize(1);
            assertThat(lsps.get(0).path("leaves"))
                    .filteredOn(leaf -> leaf.path("state").asText().equals("up"))
                    .extracting(leaf -> leaf.path("to").asText())
                    .as("leaves that are up in %s", lsps)
                    .containsExactlyInAnyOrderElementsOf(addresses);
        });
        return lsps.get(0);
    }

    /** Waits until a leaf of the tunnel is down with this error, as the router that found it reported it. */
    void awaitError(String router, String tunnel, String reporter, int code, int value) {
        List<String> addresses = new ArrayList<>(List.of(address(reporter)));
        network()
                .attachmentsOf(reporter)
                .forEach(end -> addresses.add(end.addresses().get(0).address().toString()));
        eventually(() -> assertThat(lsps(router, tunnel))
                .flatMap(lsp -> lsp.path("leaves").valueStream().toList())
                .anySatisfy(leaf -> {
                    assertThat(leaf.path("state").asText()).isEqualTo("down");
                    assertThat(leaf.at("/error/code").asInt()).isEqualTo(code);
                    assertThat(leaf.at("/error/value").asInt()).isEqualTo(value);
                    assertThat(leaf.at("/error/reporter").asText()).isIn(addresses);
                }));
    }

    void awaitNoState() {
        network().routers().forEach(router -> awaitNoStateAt(router.name()));
    }

    void awaitNoStateAt(String router) {
        eventually(() -> {
            assertThat(router(router).show("lsp")).as("LSPs at %s", router).isEmpty();
            assertThat(router(router).show("forwarding"))
                    .as("forwarding at %s", router)
                    .isEmpty();
        });
    }

    long counter(String router, String process, String name) {
        return router(router).show("counters").required(process).required(name).asLong();
    }

    private List<Attachment> everywhere() {
        return network().links().stream()
                .flatMap(link -> link.attachments().stream())
                .toList();
    }

    /** Keeps what each router has to say about a failed test. */
    private void report(String test) throws IOException {
        StringBuilder report = new StringBuilder();
        for (Node node : network().routers()) {
            Router router = router(node.name());
            report.append("\n======== ").append(node.name()).append('\n');
            for (String view : List.of("lsp", "forwarding", "interfaces", "neighbors", "counters", "events")) {
                report.append(router.run("show", view).output()).append('\n');
            }
            report.append(Files.exists(router.log()) ? Files.readString(router.log()) : "");
        }
        Files.createDirectories(REPORTS);
        Files.writeString(REPORTS.resolve(test + ".routers.txt"), report);
    }
}
