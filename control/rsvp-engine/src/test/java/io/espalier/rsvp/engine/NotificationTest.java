package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.ResvConfirm;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LspEvent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Notify, ResvConf and ADMIN_STATUS (RFC 4875 §8 and §12). */
class NotificationTest extends Scenario {
    @BeforeEach
    void threeLeavesInOneSubGroup() {
        given("A-B-C-D-E D-F D-G");
        packLeaves();
    }

    @Test
    void aNotifyGoesStraightToTheIngressAndFailsOnlyItsLeaf() {
        signal(tv("E F", Tunnel.Option.NOTIFY));
        lose("D", MessageType.PATH_ERR);
        wire("D", "F").setUp(false);
        network.quiesce();
        Sent notify = sent(MessageType.NOTIFY).get(0);
        assertThat(notify.datagram().destination()).isEqualTo(id("A"));
        assertThat(notify.datagram().routerAlert()).isFalse();
        assertDown("F", RsvpError.NO_ROUTE, "D");
        assertThat(receivers()).isEqualTo("E");
    }

    @Test
    void noNotifyIsSentUnlessAskedFor() {
        signal(tv("E F"));
        wire("D", "F").setUp(false);
        network.quiesce();
        assertThat(sent(MessageType.NOTIFY)).isEmpty();
    }

    @Test
    void aRouterThatSplitsAPathStandsInForTheIngressAndMapsTheNotifyBack() {
        splitAtB();
        signal(tv("E F", Tunnel.Option.NOTIFY));
        assertThat(last("B", "C", MessageType.PATH).get(NotifyRequest.class).notifyNode())
                .isEqualTo(id("B"));
        lose("D", MessageType.PATH_ERR);
        wire("D", "F").setUp(false);
        network.quiesce();
        Sent relayed = last("B", "A", MessageType.NOTIFY);
        assertThat(relayed.sender()).isEqualTo(last("A", "B", MessageType.PATH).sender());
        assertThat(relayed.leaves()).isEqualTo(ids("F"));
        assertDown("F", RsvpError.NO_ROUTE, "D");
    }

    @ParameterizedTest(name = "asked by {0}, split {1}: {2}")
    @CsvSource({"E, false, E", "E F, false, D", "E, true, B"})
    void aRequestInAResvIsPassedOnUnlessMergedOrSplit(String askers, boolean split, String named) {
        if (split) {
            splitAtB();
        }
        words(askers)
                .forEach(
                        name -> at(name).set(options -> options.leafNotify(true).leafConfirm(true)));
        lose("A", MessageType.RESV_CONF);
        signal(tv("E F G"));
        Sent resv = last("B", "A", MessageType.RESV);
        assertThat(resv.get(NotifyRequest.class).notifyNode()).isEqualTo(id(named));
        assertThat(resv.get(ResvConfirm.class).receiver()).isEqualTo(id(named));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDownstreamNotifyReachesEachLeafThatAskedAndNoOther(boolean split) {
        if (split) {
            splitAtB();
        }
        words("E F").forEach(name -> at(name).set(options -> options.leafNotify(true)));
        signal(tv("E F G").constraints(megabits(1)));
        network.drop(sent -> sent.type() == MessageType.RESV_ERR || sent.type() == MessageType.PATH_TEAR);
        port("A", "B").set(port -> port.bandwidth(0));
        network.quiesce();
        assertThat(words("E F G")
                        .map(name -> at(name).events(LspEvent.Kind.NOTIFIED).size()))
                .containsExactly(1, 1, 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aResvConfReachesEachLeafThatAskedAndNoOther(boolean split) {
        if (split) {
            splitAtB();
        }
        words("E F").forEach(name -> at(name).set(options -> options.leafConfirm(true)));
        signal(tv("E F G"));
        pass(100);
        assertThat(words("E F G")
                        .map(name -> at(name).events(LspEvent.Kind.CONFIRMED).size()))
                .containsExactly(1, 1, 0);
        assertThat(sent("D", "G", MessageType.RESV_CONF)).isEmpty();
        assertThat(last("D", "E", MessageType.RESV_CONF).datagram().destination())
                .isEqualTo(id("E"));
        assertThat(last("B", "A", MessageType.RESV).has(ResvConfirm.class)).isFalse();
        assertHealthy();
    }

    @Test
    void adminStatusGoesDownEveryBranchAndComesBackOnceAllHaveReflectedIt() {
        signal(tv("E F"));
        lose("F", MessageType.RESV);
        signal(tv("E F", Tunnel.Option.ADMIN_DOWN));
        assertThat(last("D", "F", MessageType.PATH).get(AdminStatus.class).has(AdminStatus.ADMINISTRATIVELY_DOWN))
                .isTrue();
        assertThat(last("E", "D", MessageType.RESV).get(AdminStatus.class).bits())
                .isEqualTo(AdminStatus.ADMINISTRATIVELY_DOWN);
        assertThat(last("D", "C", MessageType.RESV).has(AdminStatus.class)).isFalse();
        network.drop(null);
        pass(2);
        assertThat(last("B", "A", MessageType.RESV).get(AdminStatus.class).bits())
                .isEqualTo(AdminStatus.ADMINISTRATIVELY_DOWN);
        assertThat(receivers()).isEmpty();
        signal(tv("E F"));
        assertThat(receivers()).isEqualTo("E F");
    }

    @Test
    void aGracefulTeardownWaitsForTheLeavesToAgree() {
        signal(tv("E F", Tunnel.Option.GRACEFUL_TEARDOWN));
        at("A").remove("tv");
        network.quiesce();
        Sent agreed = last("B", "A", MessageType.RESV);
        assertThat(agreed.get(AdminStatus.class).has(AdminStatus.DELETION_IN_PROGRESS))
                .isTrue();
        assertThat(last("A", "B", MessageType.PATH_TEAR).atNs()).isGreaterThan(agreed.atNs());
        assertThat(at("E").lsps()).isEmpty();
    }

    @Test
    void aGracefulTeardownGivesUpOnASilentLeafAfter30Seconds() {
        signal(tv("E F", Tunnel.Option.GRACEFUL_TEARDOWN));
        rewrite("F", MessageType.RESV, sent -> sent.without(AdminStatus.class));
        at("A").remove("tv");
        pass(29);
        assertThat(at("E").lsps()).hasSize(1);
        pass(2);
        assertThat(at("E").lsps()).isEmpty();
    }

    @Test
    void aLeafThatAsksToBeDeletedTakesNoOtherWithIt() {
        rewrite(
                "F",
                MessageType.RESV,
                sent -> sent.with(new AdminStatus(AdminStatus.REFLECT | AdminStatus.DELETION_IN_PROGRESS)));
        signal(tv("E F"));
        assertThat(receivers()).isEqualTo("E");
        assertThat(at("F").lsps()).isEmpty();
    }

    private void splitAtB() {
        port("B", "C").set(port -> port.singleLeaf(true));
    }
}
