package io.espalier.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.network.Cable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Routers that have no IPv4 address between them, all on one LAN. */
class Ipv6LanIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of(TestLab.example("ipv6-lan"));

    private static final String GROUP = "ff3e::8000:1";

    @Test
    void anIpv6TreeDelivers() {
        lab.awaitUp("head", "tv", "east", "west");

        lab.send("camera", GROUP, 1500).assertWholeAt("screen1", "screen2");
    }

    @Test
    void aLeafWhoseCableToTheSwitchBreaksComesBackAndTheOtherCarriesOn() {
        Traffic traffic = lab.send("camera", GROUP, 200);
        traffic.awaitAt("screen1", "screen2");
        Cable cable = Cable.of(lab.lab(), "east", "core");

        cable.silence();
        try {
            int silencedAfter = traffic.sent() + 1;
            traffic.awaitAt("screen2");
            assertThat(traffic.at("screen1").last()).isLessThanOrEqualTo(silencedAfter);
        } finally {
            cable.mend();
        }

        traffic.awaitAt("screen1");
        traffic.assertWholeAt("screen2");
    }

    @Test
    void pingAndTracerouteReachBothLeavesOfTheLan() {
        lab.awaitUp("head", "tv", "east", "west");

        assertThat(lab.router("head")
                        .run("ping", "tv", "--count=1", "--timeout=10s")
                        .output())
                .contains("2 of 2 leaves answered");
        assertThat(lab.router("head").run("traceroute", "tv", "--timeout=10s").output())
                .contains("]─ " + lab.address("east") + "  (leaf)", "]─ " + lab.address("west") + "  (leaf)")
                .doesNotContain("[hop", "no answer");
    }

    @Test
    void eachNeighbourOnALanGetsItsOwnCopyAndIsPrunedAlone() {
        Traffic traffic = lab.send("camera", GROUP, 200);
        traffic.awaitAt("screen1", "screen2");
        assertThat(lab.awaitUp("head", "tv", "east", "west").path("branches"))
                .extracting(branch -> branch.path("interface").asText() + " "
                        + branch.path("next-hop").asText())
                .containsExactlyInAnyOrder("to-core 2001:db8:2::2", "to-core 2001:db8:2::3");

        lab.configure("head", """
                tunnels:
                  - name: tv
                    p2mp-id: 1
                    bandwidth: 20M
                    traffic: [{interface: to-camera, source: camera, group: "%s"}]
                    leaves: [{to: west}]
                """.formatted(GROUP));

        lab.awaitNoStateAt("east");
        traffic.assertWholeAt("screen2");
        traffic.assertOneCopyAlong("head", "west");
        traffic.assertOneCopyAlong("head", "east");
        assertThat(lab.wire("head", "east").field("rsvp.msg == 5", "ipv6.dst")).contains(lab.address("east"));
    }
}
