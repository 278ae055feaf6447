package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.api.Json;
import io.espalier.lab.network.Cable;
import io.espalier.lab.network.FrrDaemons;
import io.espalier.lab.network.Router;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The example {@code ospf.yaml}, with Debian's FRR on each router. One story, since OSPF takes a while to start. */
class OspfIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of(
            TestLab.example("ospf")
                    .with(
                            "upper",
                            "tunnels: [{name: news, p2mp-id: 2, bandwidth: 20M, leaves: [{to: tail, path: [head, loose tail]}]}]"));

    @Test
    void aTreeThatListsOnlyItsLeavesIsComputedHealedAndReoptimized() throws IOException {
        itAvoidsTheNarrowLink();
        frrOnANeighborShowsTheReservation();
        itHealsAfterACutAndMovesNoOtherLeaf();
        itMovesBackWithoutLosingAPacket();
        aTransitRouterExpandsALooseHopRoundTheNarrowLink();
        itOutlivesFrrAndARestartOfControl();
    }

    private static void itAvoidsTheNarrowLink() {
        awaitLinks(10);
        lab.awaitUp("head", "tv", "tail", "lower");
        // The first tree was computed from what OSPF had flooded by then.
        reoptimize();
        awaitRoute("head", "tv", "tail", "upper", "tail");
        Traffic traffic = lab.send("camera");

        traffic.assertWholeAt("near", "far");
        traffic.assertOneCopyAlong("head", "upper", "tail");
        assertThat(traffic.on("head", "tail").count()).isZero();
    }

    private static void frrOnANeighborShowsTheReservation() {
        String own = lab.network()
                .farEnd("upper", "head")
                .orElseThrow()
                .addresses()
                .get(0)
                .address()
                .toString();
        String sockets = new FrrDaemons(lab.lab(), "upper").directory().toString();

        eventually(() -> assertThat(lab.on(
                        "upper",
                        "vtysh",
                        "--vty_socket",
                        sockets,
                        "-c",
                        "show ip ospf mpls-te database edge " + own + " json"))
                .as("80M in bytes at the tree's priority, and all 100M above it")
                .containsPattern("class-type-7\": ?10000000\\b")
                .containsPattern("class-type-6\": ?12500000\\b"));
    }

    private static void itHealsAfterACutAndMovesNoOtherLeaf() {
        Traffic traffic = lab.send("camera");
        traffic.awaitAt("near", "far");

        Cable.of(lab.lab(), "upper", "tail").cut();

        awaitRoute("head", "tv", "tail", "lower", "tail");
        traffic.awaitAt("near");
        traffic.assertWholeAt("far");
        awaitLinks(8);
        assertThat(reoptimize()).contains("stays");
    }

    private static void itMovesBackWithoutLosingAPacket() {
        Traffic traffic = lab.send("camera");
        traffic.awaitAt("near", "far");
        Cable.of(lab.lab(), "upper", "tail").mend();
        awaitLinks(10);
        awaitRoute("head", "tv", "tail", "lower", "tail");

        assertThat(reoptimize()).contains("moving");

        awaitRoute("head", "tv", "tail", "upper", "tail");
        traffic.assertWholeAt("near", "far");
    }

    private static void aTransitRouterExpandsALooseHopRoundTheNarrowLink() {
        awaitRoute("upper", "news", "tail", "head", "lower", "tail");
    }

    private static void itOutlivesFrrAndARestartOfControl() throws IOException {
        Router head = lab.router("head");
        Traffic traffic = lab.send("camera");
        traffic.awaitAt("near", "far");

        stopOspf("upper");
        stopOspf("lower");
        stopOspf("head");

        eventually(() -> assertThat(head.run("status", "--json").output()).contains("FRR cannot be read"));
        traffic.assertWholeAt("near", "far");

        String before = head.run("status", "--json").output();
        ProcessHandle.of(Json.parse(before.getBytes(UTF_8)).at("/control/pid").asLong())
                .orElseThrow()
                .destroyForcibly();

        eventually(() -> assertThat(head.run("status", "--json"))
                .matches(now -> now.status() == 0 && !now.output().equals(before)));
        awaitRoute("head", "tv", "tail", "upper", "tail");
        assertThat(head.show("te")).isEmpty();
    }

    private static void stopOspf(String router) throws IOException {
        Path pid = new FrrDaemons(lab.lab(), router).directory().resolve("ospfd.pid");
        ProcessHandle.of(Long.parseLong(Files.readString(pid).strip()))
                .orElseThrow()
                .destroyForcibly();
    }

    private static String reoptimize() {
        Router.Outcome outcome = lab.router("head").run("reoptimize", "tv");
        assertThat(outcome.status()).as(outcome.errors()).isZero();
        return outcome.output();
    }

    /** Until the ingress knows so many links, each with the bandwidth that its router has given FRR. */
    private static void awaitLinks(int count) {
        eventually(() -> assertThat(lab.router("head").show("te"))
                .hasSize(count)
                .allSatisfy(link ->
                        assertThat(link.at("/unreserved-bandwidth/0").asLong()).isIn(10_000_000L, 100_000_000L)));
    }

    private static void awaitRoute(String ingress, String tunnel, String leaf, String... routers) {
        eventually(() -> assertThat(lab.lsps(ingress, tunnel))
                .singleElement()
                .satisfies(lsp -> assertThat(lsp.path("leaves"))
                        .allMatch(each -> each.path("state").asText().equals("up"))
                        .filteredOn(each -> each.path("to").asText().equals(lab.address(leaf)))
                        .flatMap(each -> each.path("route").findValuesAsText("address"))
                        .isEqualTo(Stream.of(routers).map(lab::address).toList())));
    }
}
