package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** IS-IS TE from Debian's FRR, over a LAN and over a cable. */
class IsisIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of("""
            igp: isis
            routers:
              head:
              left:
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-near]}]
              right:
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-far]}]
            hosts: [source, near, far]
            links:
              - [source, head]
              - {name: metro, between: [head, left, right], metric: 10, rsvp: {bandwidth: 100M, admin-groups: [3]}}
              - {between: [left, right], rsvp: {bandwidth: 100M, admin-groups: [3]}}
              - [left, near]
              - [right, far]
            """);

    @Test
    void aMinimumCostTreeComesUpAndItsReservationIsFlooded() {
        eventually(() -> assertThat(lab.router("head").show("te"))
                .hasSize(8)
                .allMatch(link -> link.at("/admin-groups/0").asInt() == 3));

        lab.configure("head", """
                tunnels:
                  - {name: tv, p2mp-id: 1, bandwidth: 20M, objective: min-cost, affinities: {include-all: [3]},
                     traffic: [{interface: to-source, group: %s}], leaves: [{to: left}, {to: right}]}
                """.formatted(TestLab.GROUP));

        assertThat(lab.awaitUp("head", "tv", "left", "right").path("branches"))
                .as("one copy on the dear LAN, and the other leaf served over the cheap cable")
                .hasSize(1);
        lab.send("source").assertWholeAt("near", "far");
        eventually(() -> assertThat(lab.router("right").show("te"))
                .filteredOn(link -> link.path("from").asText().equals(lab.address("head")))
                .isNotEmpty()
                .allMatch(link -> link.at("/unreserved-bandwidth/7").asLong() == 80_000_000));
    }
}
