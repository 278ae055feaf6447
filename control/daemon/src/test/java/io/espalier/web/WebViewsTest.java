package io.espalier.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.api.Json;
import io.espalier.text.Failure;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A transit router's view of a tree whose name, from a neighbour, no configuration would accept. */
class WebViewsTest {
    private static final Map<String, String> API = Map.of("/status", """
            {"ready": true, "router-id": "10.255.0.2"}""", "/lsp", """
            [{"name": "a\\"b\\n\\u001b[2J", "ingress": "10.255.0.1", "p2mp-id": 1, "in-label": 100, "role": "branch", "leaves": [
              {"to": "10.255.0.4", "state": "up", "route": [
                {"address": "10.0.2.2", "label": 200, "protection": "in-use"}, {"address": "10.0.3.2", "label": 300}]},
              {"to": "10.255.0.5", "state": "up", "route": [{"address": "10.0.4.2", "label": 200}]},
              {"to": "10.255.0.6", "state": "down", "error": {"text": "no route", "reporter": "10.0.2.2"}}]}]""", "/forwarding", """
            [{"ingress": "10.255.0.1", "p2mp-id": 1, "in-label": 100, "branches": [
              {"next-hop": "10.0.2.2", "labels": [200], "bytes": 7},
              {"next-hop": "10.0.4.2", "labels": [200], "bytes": 8}]}]""");

    private static final Watched ROUTER = new Watched(
            null,
            resource -> Json.parse(
                    API.getOrDefault(resource.split("\\?", 2)[0], "[]").getBytes(UTF_8)));

    private static final Watched DEAD = new Watched("west", resource -> {
        throw new Failure("no control process is running");
    });

    @Test
    void theTreeHasEachLinksBytesItsBypassAndAFailedLeafAtItsReporter() {
        Node root = Forest.of(List.of(ROUTER), "").trees().get(0).root();

        assertThat(lines(root, ""))
                .containsExactly(
                        "10.255.0.2 transit null",
                        " 10.0.2.2 transit 7",
                        "  10.0.3.2 up null bypass",
                        "  10.255.0.6 down null",
                        " 10.0.4.2 up 8");
    }

    @Test
    void controlCharactersAreSpelledOutInThePageAndTheMetrics() throws IOException {
        assertThat(Forest.of(List.of(ROUTER), "").trees().get(0).name()).isEqualTo("a\"b\\x{a}\\x{1b}[2J");
        assertThat(new String(Metrics.of(List.of(ROUTER)), UTF_8))
                .contains("name=\"a\\\"b\\\\x{a}\\\\x{1b}[2J\"")
                .doesNotContain("\033");
    }

    @Test
    void aDeadRouterOfALabIsNamedAndTheRestAreShown() throws IOException {
        Forest forest = Forest.of(List.of(DEAD, ROUTER), "");

        assertThat(forest.problems()).containsExactly("west: no control process is running");
        assertThat(forest.trees()).hasSize(1);
        assertThat(new String(Metrics.of(List.of(DEAD, ROUTER)), UTF_8))
                .contains("espalier_ready{router=\"west\"} 0", "espalier_ready{router=\"10.255.0.2\"} 1");
    }

    private static Stream<String> lines(Node node, String margin) {
        return Stream.concat(
                Stream.of(margin + node.name() + " " + node.state() + " " + node.bytes()
                        + (node.bypass() ? " bypass" : "")),
                node.children().stream().flatMap(child -> lines(child, margin + " ")));
    }
}
