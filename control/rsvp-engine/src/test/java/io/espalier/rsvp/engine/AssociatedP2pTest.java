package io.espalier.rsvp.engine;

import static io.espalier.rsvp.engine.config.Tunnel.Option.ASSOCIATED_P2P;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.drafts.associated.Association;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** draft-yasukawa-mpls-rsvp-p2mp-04. */
class AssociatedP2pTest extends DraftScenario {
    private static final String FIGURE_2 = "A-B-C-D-E A-B-J-K-M-N A-B-J-K-L A-B-J-K-M A-B-C-D-F-H-I A-B-C-D-F-G";
    private static final String FIGURE_3 = "A-B-C-D-E-F A-B-C-D-M-N A-B-C-D-O-P-Q A-B-C-G-H-I-J A-B-C-G-K-L";

    @Test
    void figure1WorksThroughAndToRoutersWithoutP2mp() {
        given("A-2-3-5-9 3-6-10-12 2-4-7-8 7-11");
        plain("4 6 10 12");
        String leaves = "A-2-3-5-9 A-2-3-5 A-2-3-6-10-12 A-2-4-7-8";
        signal(tv(leaves, ASSOCIATED_P2P).constraints(megabits(5)));
        assertThat(receivers()).isEqualTo("12 5 8 9");
        assertThat(at("12").lsp().tree()).isEqualTo(new TreeId(id("3"), 1, true));
        guard("12 5 8 9");
        signal(tv(leaves + " A-2-4-7-11", ASSOCIATED_P2P).constraints(megabits(5)));
        assertThat(receivers()).isEqualTo("11 12 5 8 9");
        signal(tv(leaves, ASSOCIATED_P2P).constraints(megabits(5)));
        assertThat(receivers()).isEqualTo("12 5 8 9");
        assertThat(network.capture()).noneMatch(sent -> sent.has(Session.P2mp.class) || sent.has(S2lSubLsp.class));
        guard("");
        assertHealthy();
    }

    @Test
    void figure2IsOneEroAndFiveSeros() {
        figure2();
        assertThat(routes("A", "B")).isEqualTo("BCDE DFHI FG BJKMN MM KL");
        assertThat(routes("B", "C")).isEqualTo("CDE DFHI FG");
        assertThat(routes("B", "J")).isEqualTo("JKMN MM KL");
        assertThat(routes("D", "E")).isEqualTo("E");
        assertThat(receivers()).isEqualTo("E G I L M N");
        assertHealthy();
    }

    @Test
    void figure3IsEncodedDepthFirst() {
        given("A-B-C-D-E-F D-M-N D-O-P-Q C-G-H-I-J G-K-L");
        plain("E H I J M O P");
        signal(byRouterIds(FIGURE_3, ASSOCIATED_P2P));
        assertThat(routes("A", "B")).isEqualTo("BCDEF DMN DOPQ CGHIJ GKL");
        assertThat(receivers()).isEqualTo("F J L N Q");
        assertHealthy();
    }

    @Test
    void aBranchLspStartsAtTheBranchAndKeepsTheAssociations() {
        figure2();
        Sent trunk = last("C", "D", MessageType.PATH);
        Sent branch = last("B", "J", MessageType.PATH);
        assertThat(trunk.get(Session.class)).isEqualTo(new Session.LspTunnel(id("E"), 1, id("A")));
        assertThat(branch.get(Session.class)).isEqualTo(new Session.LspTunnel(id("N"), 1, id("B")));
        assertThat(branch.get(SenderTemplate.class).sender().address()).isEqualTo(id("B"));
        assertThat(branch.get(RecordRoute.class).hops()).hasSize(1);
        assertThat(Association.among(branch.message().objects()))
                .containsExactly(
                        new Association(Association.MULTIPOINT, at("A").lsp().lspId(), id("A")),
                        new Association(Association.RESOURCE_SHARING, 1, id("A")),
                        new Association(Association.RESOURCE_SHARING, 1, id("B")));
    }

    @Test
    void srrosTellTheIngressEachLeafsRoute() {
        figure2();
        assertThat(last("B", "A", MessageType.RESV).message().all(SecondaryRecordRoute.class))
                .hasSize(5)
                .noneMatch(SecondaryRecordRoute::p2mp);
        assertThat(at("A").leaf(at("G")).recordedRoute())
                .extracting(LeafStatus.RecordedRouter::address)
                .isEqualTo(ids("B C D F G"));
    }

    @Test
    void pruningTheTrunksLeafCostsTheOthersNoPacket() {
        figure2();
        guard("G I L M N");
        signal(byRouterIds(FIGURE_2.replace("A-B-C-D-E ", ""), ASSOCIATED_P2P));
        assertThat(receivers()).isEqualTo("G I L M N");
        pass(3);
        assertThat(at("C").lsps()).hasSize(1);
        guard("G L M");
        signal(byRouterIds("A-B-J-K-L A-B-J-K-M A-B-C-D-F-G", ASSOCIATED_P2P));
        pass(3);
        assertThat(receivers()).isEqualTo("G L M");
        guard("");
        assertHealthy();
    }

    @Test
    void aFailedBranchIsNamedByAnSeroAndLeavesTheRestAlone() {
        figure2();
        guard("E G L M N");
        wire("H", "I").setUp(false);
        network.quiesce();
        assertThat(last("H", "F", MessageType.PATH_ERR).has(SecondaryExplicitRoute.class))
                .isFalse();
        Sent error = last("B", "A", MessageType.PATH_ERR);
        assertThat(error.get(SecondaryExplicitRoute.class).hops()).last().isEqualTo(ExplicitHop.loose(id("I")));
        assertThat(error.get(ErrorSpec.class).has(ErrorSpec.PATH_STATE_REMOVED)).isFalse();
        assertDown("I", RsvpError.BAD_STRICT_NODE, "H");
        wire("H", "I").setUp(true);
        pass(5);
        assertThat(receivers()).isEqualTo("E G I L M N");
    }

    @Test
    void theBranchesOutliveAFailedTrunk() {
        figure2();
        guard("G I L M N");
        wire("D", "E").setUp(false);
        pass(20);
        assertDown("E", RsvpError.BAD_STRICT_NODE, "D");
        wire("D", "E").setUp(true);
        pass(15);
        assertThat(receivers()).isEqualTo("E G I L M N");
    }

    @Test
    void aStrictBranchAtAPlainRouterIsReported() {
        given("A-B-C B-D");
        plain("B");
        signal(tv("A-B-C A-B-D", ASSOCIATED_P2P));
        assertDown("D", RsvpError.UNABLE_TO_BRANCH, "C");
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void aPlainRouterMayDropTheRecordedRoute() {
        given("A-B-C-D C-E");
        plain("B");
        rewrite("B", MessageType.RESV, sent -> sent.without(RecordRoute.class));
        signal(tv("A-B-C-D A-B-C-E A-B-C", ASSOCIATED_P2P));
        assertHealthy();
    }

    @Test
    void looseLeavesBranchBeyondAPlainRouter() {
        given("A-B-C-D C-E");
        plain("B E");
        signal(tv("D E", ASSOCIATED_P2P));
        assertThat(receivers()).isEqualTo("D E");
        assertHealthy();
    }

    @Test
    void aBranchThatNobodyMakesFailsInTime() {
        given("A-B-C B-D");
        plain("B C");
        signal(tv("A-B-C A-B-D", ASSOCIATED_P2P));
        pass(10.05);
        assertDown("D", SystemErrors.NO_ANSWER, "A");
    }

    @Test
    void treesWithOneIdFromTwoIngressesGetTunnelIdsOfTheirOwn() {
        given("A-B-C Z-B-D");
        plain("D");
        signal(tv("C D", ASSOCIATED_P2P));
        at("Z").put(tv("C D", ASSOCIATED_P2P).build());
        network.quiesce();
        assertThat(at("D").lsps()).extracting(LspStatus::tree).hasSize(2).doesNotHaveDuplicates();
        assertHealthy();
    }

    private void figure2() {
        given("A-B-C-D-E D-F-G F-H-I B-J-K-M-N K-L");
        plain("C H J");
        signal(byRouterIds(FIGURE_2, ASSOCIATED_P2P));
    }

    /** The ERO and then each SERO. */
    private String routes(String from, String to) {
        RsvpMessage path = last(from, to, MessageType.PATH).message();
        return Stream.concat(
                        path.all(ExplicitRoute.class).stream().map(ExplicitRoute::hops),
                        path.all(SecondaryExplicitRoute.class).stream().map(SecondaryExplicitRoute::hops))
                .map(hops -> hops.stream()
                        .map(hop -> name(((ExplicitHop.Prefix) hop).address()))
                        .collect(Collectors.joining()))
                .collect(Collectors.joining(" "));
    }
}
