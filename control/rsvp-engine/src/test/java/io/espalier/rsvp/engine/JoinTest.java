package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.LeafNodeId;
import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.config.JoinPolicy;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.join.JoinStatus;
import io.espalier.rsvp.engine.join.JoinStatus.State;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Leaf-initiated joining and leaving (draft-yasukawa-mpls-rsvp-multicast-01 §6). B knows nothing of it. */
class JoinTest extends Scenario {
    private static final String ANYONE = "10.255.0.0/24";

    @BeforeEach
    void threeLeavesBehindAPlainRouter() {
        given("A-B-C B-D B-E");
        words("A C D E").forEach(name -> at(name).set(options -> options.drafts(true)));
        signal(open("", ANYONE, 10));
    }

    @Test
    void aLeafJoinsAndLeavesAndTheOthersLoseNothing() {
        join("C");
        guard("C");
        join("D");
        assertThat(receivers()).isEqualTo("C D");
        assertThat(status("D").state()).isEqualTo(State.JOINED);
        Sent join = last("D", "B", MessageType.JOIN);
        assertThat(join.datagram().destination()).isEqualTo(id("A"));
        assertThat(join.datagram().routerAlert()).isFalse();

        leave("D");
        pass(1);
        assertThat(receivers()).isEqualTo("C");
        assertThat(status("D").state()).isEqualTo(State.IDLE);
        assertThat(sent(MessageType.LEAVE)).hasSize(1);
        assertThat(sent(MessageType.MULTICAST_NOTIFY)).isEmpty();

        pass(600);
        network.afterEachForwardingChange(() -> {});
        leave("C");
        assertHealthy();
    }

    @ParameterizedTest
    @EnumSource(names = {"TREE_ERO", "ASSOCIATED_P2P"})
    void treesOfTheOtherKindsOfSignallingCanBeJoinedToo(Tunnel.Option mode) {
        at("B").set(options -> options.drafts(true));
        signal(open("", ANYONE, 10).options(Set.of(mode)));
        join("C");
        pass(1);
        guard("C");
        join("D");
        pass(1);
        assertThat(receivers()).isEqualTo("C D");
        assertThat(status("D").state()).isEqualTo(State.JOINED);
        leave("D");
        pass(2);
        assertThat(receivers()).isEqualTo("C");
        assertThat(status("D").state()).isEqualTo(State.IDLE);
    }

    @Test
    void aTreeWithoutLeavesIsSignalledInTheVersionThatItAccepts() {
        signal(open("", "fdff::/64", 10));
        at("C").tell((engine, now) -> engine.joins(now).join(new TreeId(at("A").id(IpFamily.IPV6), 1, false)));
        pass(0.1);
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void aLeafOutsideTheAcceptedPrefixesIsToldSoAndGetsInOnceItIsAllowed() {
        signal(open("", id("D") + "/32", 10));
        join("C");
        assertFailed("C", RsvpError.JOIN_NOT_ALLOWED, "A");
        assertThat(at("A").count(Counter.JOINS_REFUSED)).isEqualTo(1);
        pass(60);
        signal(open("", ANYONE, 10));
        pass(8);
        assertThat(receivers()).isEqualTo("C");
        assertThat(status("C").error()).isNull();
    }

    @Test
    void aJoinForAnUnknownTreeGetsTheDraftsError() {
        at("A").remove("tv");
        join("C");
        assertFailed("C", RsvpError.NOT_THE_SENDER, "A");
    }

    @Test
    void aFailureOnTheWayIsPassedOnToTheLeaf() {
        port("B", "C").set(port -> port.bandwidth(MEGABIT));
        signal(open("", ANYONE, 10).constraints(megabits(2)));
        join("C");
        assertFailed("C", RsvpError.BANDWIDTH_UNAVAILABLE, "B");
    }

    @Test
    void aLeafThatNoPathCanBeComputedToIsToldThatThereIsNoRoute() {
        at("A").computeRoutesWith(query -> new RouteAnswer(Map.of(), Set.of()));
        join("C");
        assertFailed("C", RsvpError.NO_ROUTE, "A");
    }

    @Test
    void theLimitRefusesTheNextLeafUntilOneLeaves() {
        signal(open("", ANYONE, 2));
        words("C D E").forEach(this::join);
        assertFailed("E", RsvpError.JOIN_LIMIT, "A");
        leave("C");
        pass(10);
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void aNewConfigurationKeepsTheJoinedLeavesThatItStillAdmits() {
        words("C D").forEach(this::join);
        guard("C");
        signal(open("E", ANYONE, 10).constraints(megabits(5)));
        at("A").tell((engine, now) -> engine.route("tv", List.of(leaf("A-B-E")), now));
        pass(5);
        assertThat(receivers()).isEqualTo("C D E");
        signal(open("", ANYONE, 1));
        pass(1);
        assertThat(receivers()).isEqualTo("C");
        assertFailed("D", RsvpError.JOIN_LIMIT, "A");
    }

    @Test
    void aLeafThatTheOperatorListsIsNotPrunedByItsLeave() {
        signal(open("A-B-C", ANYONE, 10));
        guard("C");
        join("C");
        leave("C");
        pass(2);
        assertThat(receivers()).isEqualTo("C");
        assertThat(last("A", "B", MessageType.MULTICAST_NOTIFY).get(MulticastNotify.class))
                .isEqualTo(new MulticastNotify(
                        MulticastNotify.Kind.LEAVE_ERR, new ErrorSpec(id("A"), 0, RsvpError.LEAF_NOT_FOUND)));
        assertThat(status("C").state()).isEqualTo(State.IDLE);
    }

    @Test
    void lostJoinsLeavesAndErrorsAreMadeUpFor() {
        lose("C", MessageType.JOIN);
        join("C");
        pass(3);
        assertThat(status("C").state()).isEqualTo(State.UNANSWERED);
        lose("C", MessageType.LEAVE);
        pass(8);
        assertThat(receivers()).isEqualTo("C");
        leave("C");
        pass(1);
        lose("A", MessageType.MULTICAST_NOTIFY);
        pass(2);
        assertThat(receivers()).isEmpty();

        at("A").remove("tv");
        join("D");
        network.drop(null);
        pass(1);
        assertFailed("D", RsvpError.NOT_THE_SENDER, "A");
    }

    @Test
    void aWishThatKeepsChangingCausesLittleSignalling() {
        for (int flap = 0; flap < 50; flap++) {
            join("C");
            leave("C");
            pass(1.5);
        }
        assertThat(sent(MessageType.LEAVE)).hasSize(2);
        pass(8);
        assertThat(receivers()).isEmpty();
    }

    @Test
    void aLeafThatStopsAskingIsPrunedInTheEnd() {
        join("C");
        at("C").start();
        pass(100);
        assertThat(receivers()).isEqualTo("C");
        pass(60);
        assertThat(receivers()).isEmpty();
        assertThat(at("A").count(Counter.JOIN_TIMEOUTS)).isEqualTo(1);
        assertHealthy();
    }

    @Test
    void aLeafThatRestartsAndAsksAgainIsNeverPruned() {
        join("C");
        pass(3);
        at("C").start();
        pass(5);
        join("C");
        guard("C");
        pass(600);
        assertThat(status("C").state()).isEqualTo(State.JOINED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"A", "C"})
    void aRestartOfEitherControlProcessCostsAJoinedLeafNothing(String router) {
        join("C");
        pass(5);
        guard("C");
        at(router).restart();
        pass(2);
        join("C");
        pass(600);
        assertThat(status("C").state()).isEqualTo(State.JOINED);
        assertThat(at("A").count(Counter.JOIN_TIMEOUTS)).isZero();
    }

    @Test
    void anIngressThatLostItsForwardingTableTooSignalsItsJoinedLeavesAtOnce() {
        join("C");
        pass(5);
        lose("C", MessageType.JOIN);
        at("A").start();
        pass(0.1);
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void nothingIsAskedOrAdmittedWithoutTheOption() {
        at("C").set(options -> options.drafts(false));
        join("C");
        assertThat(sent(MessageType.JOIN)).isEmpty();
        join("D");
        at("A").set(options -> options.drafts(false));
        pass(1);
        assertThat(receivers()).isEmpty();
        assertThat(at("A").count(Counter.DROPPED_UNSUPPORTED)).isPositive();
        assertThat(sent(MessageType.MULTICAST_NOTIFY)).isEmpty();
    }

    @Test
    void aRequestWithoutItsLeafOrForAnotherLeafIsCountedAndDropped() {
        rewrite("C", MessageType.JOIN, sent -> sent.without(LeafNodeId.class));
        join("C");
        rewrite("D", MessageType.JOIN, sent -> sent.replacing(LeafNodeId.class, own -> new LeafNodeId(id("E"))));
        join("D");
        assertThat(at("A").count(Counter.DROPPED_MALFORMED)).isGreaterThanOrEqualTo(2);
        assertThat(at("A").lsp().leaves()).isEmpty();
    }

    @Test
    void aMulticastErrIsReportedAtTheIngress() {
        join("C");
        Sent path = last("A", "B", MessageType.PATH);
        ErrorSpec error = new ErrorSpec(id("B"), 0, RsvpError.NO_ROUTE);
        inject(
                "B",
                "A",
                RsvpMessage.of(
                        MessageType.MULTICAST_NOTIFY,
                        path.get(Session.class),
                        path.get(SenderTemplate.class),
                        new MulticastNotify(MulticastNotify.Kind.MULTICAST_ERR, error)));
        assertThat(at("A").events(LspEvent.Kind.NOTIFIED))
                .extracting(event -> event.failure().reporter())
                .containsExactly(id("B"));
    }

    private Tunnel.Builder open(String leaves, String accepted, int limit) {
        return tv(leaves).joins(new JoinPolicy(List.of(IpPrefix.parse(accepted)), limit));
    }

    private TreeId tree() {
        return new TreeId(id("A"), 1, false);
    }

    private void join(String leaf) {
        at(leaf).tell((engine, now) -> engine.joins(now).join(tree()));
        pass(0.05);
    }

    private void leave(String leaf) {
        at(leaf).tell((engine, now) -> engine.joins(now).leave(tree()));
    }

    private JoinStatus status(String leaf) {
        return at(leaf).engine().joins(network.nowNs()).status().get(0);
    }

    private void assertFailed(String leaf, RsvpError error, String reporter) {
        JoinStatus status = status(leaf);
        assertThat(status.state()).isEqualTo(State.FAILED);
        assertThat(new RsvpError(status.error().code(), status.error().value())).isEqualTo(error);
        assertThat(status.error().reporter()).isEqualTo(id(reporter));
    }
}
