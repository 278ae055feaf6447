package io.espalier.lab.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.SourceText;
import io.espalier.config.yaml.YamlValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopologyTest {
    private static final String RING = """
            routers: [a, b, c, d]
            hosts: [h]
            links: [[a, b], [b, c], [c, d], [d, a], [h, a]]
            """;

    @Test
    void addressesFollowThePlaceInTheFile() {
        JsonNode b = configuration(parse(RING), "b");

        assertThat(b.path("router-id").asText()).isEqualTo("10.255.0.2");
        assertThat(b.at("/interfaces/1")).hasToString("""
                {"name":"to-c","port":{"kernel":"eth1"},"addresses":["10.0.2.1/24"],"mtu":"1600","rsvp":{}}""");
    }

    @Test
    void aLinkToAHostHasBothIpVersionsAndNoRsvp() {
        assertThat(configuration(parse(RING), "a").at("/interfaces/2")).hasToString("""
                {"name":"to-h","port":{"kernel":"eth2"},"addresses":["10.0.5.2/24","2001:db8:5::2/64"],"mtu":"1500"}""");
    }

    @Test
    void routesTakeTheFewestHopsAndOnATieTheFirstLink() {
        assertThat(routes(configuration(parse(RING), "a")))
                .containsExactlyInAnyOrder(
                        "10.255.0.2/32 10.0.1.2",
                        "10.255.0.3/32 10.0.1.2",
                        "10.255.0.4/32 10.0.4.1",
                        "10.0.2.0/24 10.0.1.2",
                        "10.0.3.0/24 10.0.4.1");
    }

    @Test
    void noRouteLeadsThroughAHost() {
        assertThat(routes(configuration(parse("{routers: [a, b], hosts: [h], links: [[a, h], [h, b]]}"), "a")))
                .isEmpty();
    }

    @Test
    void aWrittenRouteReplacesTheAssignedOne() {
        Topology topology = parse(RING).with("a", "routes: [{prefix: 10.255.0.3, via: d}]");

        assertThat(routes(configuration(topology, "a")))
                .filteredOn(route -> route.startsWith("10.255.0.3"))
                .containsExactly("10.255.0.3 10.0.4.1");
    }

    @Test
    void namesStandForAddresses() {
        Topology topology = parse(RING).with("a", """
                tunnels:
                  - name: b
                    p2mp-id: 1
                    traffic: [{interface: to-h, source: h, group: "ff3e::1"}]
                    leaves: [{to: c, path: [d, c]}, {to: b, path: [10.0.1.2, loose b]}]
                """);

        JsonNode tunnel = configuration(topology, "a").at("/tunnels/0");

        assertThat(tunnel.path("name").asText()).isEqualTo("b");
        assertThat(tunnel.at("/traffic/0/source").asText()).isEqualTo("2001:db8:5::1");
        assertThat(tunnel.path("leaves")).hasToString("""
                [{"to":"10.255.0.3","path":["10.0.4.1","10.0.3.1"]},\
                {"to":"10.255.0.2","path":["10.0.1.2","loose 10.255.0.2"]}]""");
    }

    @Test
    void aRoutersOwnSettingsLieOverTheDefaultsAndTheLinks() {
        JsonNode a = configuration(parse("""
                defaults: {rsvp: {refresh: 5s, pack-leaves: true}}
                routers:
                  a: {rsvp: {refresh: 9s}, interfaces: [{name: to-b, rsvp: {single-leaf: true}}]}
                  b:
                links: [{between: [a, b], rsvp: {bandwidth: 10M}}]
                """), "a");

        assertThat(a.path("rsvp")).hasToString("{\"refresh\":\"9s\",\"pack-leaves\":\"true\"}");
        assertThat(a.at("/interfaces/0/rsvp")).hasToString("{\"bandwidth\":\"10M\",\"single-leaf\":\"true\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            left:            | - [left, rihgt]                         | 6: no router or host is called 'rihgt'; did you mean 'right'?
            left:            | - [left]                                | 6: a link needs at least two nodes
            left:            | - [left, left]                          | 6: 'left' is on this link twice
            left:            | - [left, right]                         | 6: left already has an interface to-right; give this link a 'name'
            left:            | - {between: [left, right], mut: 1}      | 6: unknown key 'mut'
            left:            | - {between: [left, right], name: a/b}   | 6: 'a/b' cannot be a name
            a;reboot:        | ""                                      | 2: 'a;reboot' cannot be a name
            left: {rsvp: {refesh: 1s}}             | ""                | 2: unknown key 'refesh'; did you mean 'refresh'?
            left: {routes: [{prefix: 1.0.0.0/8, via: rigth}]} | ""     | 2: via: no router or host is called 'rigth'
            left: | - {between: [left, right], name: x, rsvp: {bandwidth: much}} | 6: bandwidth:
            """)
    void aMistakeIsReportedAtItsLineOfTheTopology(String router, String link, String complaint) {
        String text = "routers:\n  " + router + "\n  right:\nlinks:\n  - [left, right]\n  " + link;

        assertThatThrownBy(() -> parse(text).configurations())
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("lab.yaml:" + complaint);
    }

    @Test
    void aNodeOnNoLinkIsRefused() {
        assertThatThrownBy(() -> parse("routers: [a, b]\nhosts: [h]\nlinks: [[a, b]]"))
                .hasMessage("lab.yaml:2: 'h' is on no link; add one under 'links'");
    }

    @Test
    void theLargestLabIsPlannedAndALargerOneRefused() {
        assertThat(parse(chain(250)).configurations()).hasSize(250);
        assertThatThrownBy(() -> parse(chain(251))).hasMessage("lab.yaml:1: a lab holds at most 250 nodes");
    }

    private static String chain(int routers) {
        return "routers: " + IntStream.range(0, routers).mapToObj(i -> "r" + i).toList() + "\nlinks:\n"
                + IntStream.range(1, routers)
                        .mapToObj(i -> "- [r" + (i - 1) + ", r" + i + "]\n")
                        .collect(Collectors.joining());
    }

    private static Topology parse(String text) {
        return Topology.parse(new SourceText("lab.yaml", text));
    }

    private static JsonNode configuration(Topology topology, String router) {
        SourceText text = new SourceText(router, topology.configurations().get(router));
        return Json.parse(Json.compact(YamlValue.parse(text).plain()));
    }

    private static List<String> routes(JsonNode configuration) {
        return configuration
                .path("routes")
                .valueStream()
                .map(route ->
                        route.path("prefix").asText() + " " + route.path("via").asText())
                .toList();
    }
}
