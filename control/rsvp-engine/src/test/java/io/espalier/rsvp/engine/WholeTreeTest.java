package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.config.JoinPolicy;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.TreeId;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for both of the signalling modes that put a whole subtree in one message. */
@ParameterizedClass
@EnumSource(names = {"TREE_ERO", "ASSOCIATED_P2P"})
class WholeTreeTest extends DraftScenario {
    private final Tunnel.Option mode;

    WholeTreeTest(Tunnel.Option mode) {
        this.mode = mode;
    }

    @BeforeEach
    void twoWaysToD() {
        given("A-B-D-E D-F A-C-D");
    }

    @Test
    void aNewPathIsMadeBeforeTheOldIsBroken() {
        port("D", "E").set(port -> port.bandwidth(10 * MEGABIT));
        signal(tv("A-B-D-E A-B-D-F", mode).constraints(megabits(8)));
        guard("E F");
        signal(tv("A-C-D-E A-C-D-F", mode).constraints(megabits(9)));
        pass(3);
        assertThat(copiesOn("A", "C")).isEqualTo(1);
        assertThat(at("B").lsps()).isEmpty();
        assertThat(port("D", "E").booked()).isEqualTo(9 * MEGABIT);
    }

    @Test
    void aTunnelChangesItsSignallingWithoutLoss() {
        signal(tv("E F"));
        guard("E F");
        signal(tv("E F", mode));
        pass(3);
        assertThat(last("D", "E", MessageType.PATH).has(Session.P2mp.class)).isFalse();
        signal(tv("E F"));
        pass(3);
        assertThat(at("E").lsps()).hasSize(1);
    }

    @Test
    void aLeafJoinsAndLeavesByItself() {
        signal(tv("E", mode).joins(new JoinPolicy(List.of(IpPrefix.parse("10.255.0.0/24")), 10)));
        guard("E");
        TreeId tree = new TreeId(id("A"), 1, false);
        at("F").tell((engine, nowNs) -> engine.joins(nowNs).join(tree));
        pass(0.1);
        assertThat(receivers()).isEqualTo("E F");
        at("F").tell((engine, nowNs) -> engine.joins(nowNs).leave(tree));
        pass(1);
        assertThat(receivers()).isEqualTo("E");
    }

    @Test
    void aRouterThatRestartsGetsItsPartBack() {
        signal(tv("E F", mode));
        pass(3);
        at("D").start();
        pass(15);
        Invariants.checkAllUp(network);
        for (String router : List.of("A", "D", "E")) {
            at(router).restart();
            pass(5);
            assertThat(receivers())
                    .as("after a new control process at %s", router)
                    .isEqualTo("E F");
        }
        pass(400);
        assertHealthy();
    }

    @Test
    void ipv6Works() {
        signal(tv("", mode)
                .leaves(words("D E F")
                        .map(name -> new Leaf(at(name).id(IpFamily.IPV6), List.of()))
                        .toList()));
        assertThat(receivers()).isEqualTo("D E F");
        assertHealthy();
    }

    @Test
    void stateLastsWhileItIsRefreshedAndNoLonger() {
        network.set(options -> options.hello(Duration.ZERO));
        signal(tv("E F", mode));
        guard("E F");
        pass(400);
        guard("");
        at("A").stop();
        pass(200);
        assertThat(at("E").lsps()).isEmpty();
    }

    @Test
    void aDeletionIsAnnouncedAndReflected() {
        signal(tv("E F", mode, Tunnel.Option.GRACEFUL_TEARDOWN));
        at("A").remove("tv");
        network.quiesce();
        assertThat(last("F", "D", MessageType.RESV).get(AdminStatus.class).has(AdminStatus.DELETION_IN_PROGRESS))
                .isTrue();
        assertThat(at("F").lsps()).isEmpty();
    }

    @Test
    void leavesBeyondWhatOneMessageHoldsAreRefusedAndTheRestWork() {
        network.wires().forEach(wire -> wire.set(port -> port.mtu(500)));
        String leaves = fanOut("B", 60);
        signal(tv(leaves, mode));
        assertDown("L60", SystemErrors.TOO_BIG, "A");
        assertThat(words(receivers())).contains("L1", "L10");
        assertThat(at("A").lsp().leaves()).noneMatch(leaf -> leaf.state() == LeafStatus.State.PENDING);
        Invariants.check(network);
    }

    @Test
    void theLimitOnSubLspsHolds() {
        at("D").set(options -> options.maxSubLsps(1));
        signal(tv("E F", mode));
        assertThat(receivers()).isEqualTo("E");
        assertDown("F", SystemErrors.STATE_LIMIT, "D");
    }

    @Test
    void pathsThatMeetAgainNeverGiveTwoCopies() {
        network.connect(at("E"), at("G"));
        signal(tv("A-B-D-E A-C-D-E-G", mode));
        pass(30);
        assertThat(copiesOn("D", "E")).isEqualTo(1);
        Invariants.check(network);
    }

    @Test
    void turningTheDraftsOffRemovesTheirTrees() {
        signal(tv("E F", mode));
        at("D").set(options -> options.drafts(false));
        network.quiesce();
        assertThat(receivers()).isEmpty();
        assertThat(at("E").lsps()).isEmpty();
        at("D").set(options -> options.drafts(true));
        pass(30);
        assertHealthy();
    }
}
