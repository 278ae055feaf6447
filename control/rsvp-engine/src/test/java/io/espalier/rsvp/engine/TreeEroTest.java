package io.espalier.rsvp.engine;

import static io.espalier.rsvp.engine.config.Tunnel.Option.TREE_ERO;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.drafts.treeero.TreeHop;
import io.espalier.rsvp.engine.drafts.treeero.TreeRoute;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.simulator.Sent;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** draft-yasukawa-mpls-rsvp-multicast-01, as far as the ingress drives it. */
class TreeEroTest extends DraftScenario {
    private static final String WITHOUT_D_AND_E = "A-B-C A-B-F A-B-G-H A-I A-J-K A-J-L";
    private static final String FIGURE_4 = "A-B-C-D A-B-C-E A-B-F A-B-G-H A-I A-J-K A-J-L";

    @BeforeEach
    void figure4() {
        given("A-B-C-D C-E B-F B-G-H A-I A-J-K J-L");
    }

    @Test
    void figure4IsWrittenDepthFirstWithDistances() {
        List<List<ExplicitHop>> routes = words(FIGURE_4)
                .map(path -> ids(path.replace('-', ' ')).stream()
                        .<ExplicitHop>map(ExplicitHop::strict)
                        .toList())
                .toList();
        assertThat(text(TreeRoute.of(routes, 0, 1, null), hop -> "(" + hop.distance() + ")"))
                .isEqualTo("A(0),B(1),C(2),D(3),E(3),F(2),G(2),H(3),I(1),J(1),K(2),L(2)");
    }

    @Test
    void eachNextHopGetsOnlyItsOwnSubtreeAndTheTrroRecordsIt() {
        signal(byRouterIds(FIGURE_4, TREE_ERO).constraints(megabits(5)));
        assertThat(tero("A", "B")).isEqualTo("B(1,1),C(2,1),D(3,1),E(3,1),F(2,1),G(2,1),H(3,1)");
        assertThat(tero("A", "J")).isEqualTo("J(1,1),K(2,1),L(2,1)");
        assertThat(tero("B", "C")).isEqualTo("C(2,1),D(3,1),E(3,1)");
        assertThat(trro("B", "A")).isEqualTo("B(1),C(2),D(3)T,E(3)T,F(2)T,G(2),H(3)T");
        assertThat(receivers()).isEqualTo("D E F H I K L");
        assertThat(network.capture()).noneMatch(sent -> sent.has(Session.class));
        assertHealthy();
    }

    @Test
    void theObjectsHaveTheDocumentedBytes() {
        signal(byRouterIds("A-J-K", TREE_ERO));
        assertThat(last("A", "J", MessageType.PATH).message().objects())
                .contains(
                        new UnknownObject(1, 160, Octets.ofHex("0aff0001" + "00000001")),
                        new UnknownObject(122, 1, Octets.ofHex("01080101" + "0aff000a" + "01080281" + "0aff000b")));
    }

    @Test
    void aBranchSendsOneResvForAllItsNextHops() {
        at("H").setInstallTime(Duration.ofMillis(200));
        signal(byRouterIds(FIGURE_4, TREE_ERO));
        assertThat(sent("B", "A", MessageType.RESV)).hasSize(1);
    }

    @Test
    void theGraftOfSection5_1() {
        signalAtSequence23(WITHOUT_D_AND_E);
        guard("C F H I K L");
        signal(byRouterIds(WITHOUT_D_AND_E + " A-B-C-D A-B-C-E", TREE_ERO));
        assertThat(tero("A", "B")).isEqualTo("B(1,24),C(2,24),D(3,24),E(3,24),F(2,23),G(2,23),H(3,23)");
        assertThat(sent(MessageType.PATH))
                .extracting(sent -> sent.to().toString())
                .containsExactlyInAnyOrder("B", "C", "D", "E");
        assertThat(receivers()).isEqualTo("C D E F H I K L");
    }

    @Test
    void thePruneOfSection5_3() {
        signalAtSequence23(FIGURE_4);
        guard("E F H I K L");
        signal(byRouterIds(FIGURE_4.replace("A-B-C-D ", ""), TREE_ERO));
        assertThat(tero("A", "B")).isEqualTo("B(1,24),C(2,24),E(3,23),F(2,23),G(2,23),H(3,23)");
        assertThat(sent(MessageType.PATH_TEAR))
                .extracting(sent -> sent.from() + "-" + sent.to())
                .containsExactly("C-D");
        assertThat(receivers()).isEqualTo("E F H I K L");
    }

    @Test
    void aBranchThatIsALeafHasTheTerminatingFlag() {
        signal(byRouterIds("A-B A-B-F", TREE_ERO));
        assertThat(trro("B", "A")).isEqualTo("B(1)T,F(2)T");
        assertThat(receivers()).isEqualTo("B F");
    }

    @Test
    void looseHopsInterfaceAddressesAndUnnumberedLinksWork() {
        wire("A", "J").unnumbered(7, 8);
        signal(tv("D A-B-~H A-B-C-E K", TREE_ERO));
        assertThat(receivers()).isEqualTo("D E H K");
        assertHealthy();
    }

    @Test
    void aSilentNextHopHoldsTheOthersOnlyUntilTheResponseTimerExpires() {
        network.drop(sent -> sent.from() == at("H") && sent.type() == MessageType.RESV);
        signal(byRouterIds(FIGURE_4, TREE_ERO));
        assertThat(receivers()).isEqualTo("I K L");
        pass(4.8);
        assertThat(receivers()).isEqualTo("D E F I K L");
        assertDown("H", SystemErrors.NO_ANSWER, "G");
    }

    @Test
    void aFailedSubtreeIsReportedByMulticastErrAndEstablishedAgain() {
        signal(byRouterIds(FIGURE_4, TREE_ERO));
        guard("D E F I K L");
        wire("G", "H").setUp(false);
        network.quiesce();
        assertThat(last("G", "B", MessageType.PATH_ERR).error()).isEqualTo(RsvpError.BAD_STRICT_NODE);
        assertThat(last("B", "A", MessageType.MULTICAST_NOTIFY).datagram().routerAlert())
                .isFalse();
        assertThat(sent("B", "A", MessageType.PATH_ERR)).isEmpty();
        assertDown("H", RsvpError.BAD_STRICT_NODE, "G");
        wire("G", "H").setUp(true);
        pass(5);
        assertThat(receivers()).isEqualTo("D E F H I K L");
    }

    @Test
    void aBranchWhoseNextHopsAllFailSendsOnePathErr() {
        port("G", "H").set(port -> port.bandwidth(1));
        port("C", "D").set(port -> port.bandwidth(1));
        lose("B", MessageType.MULTICAST_NOTIFY);
        signal(byRouterIds("A-B-C-D A-B-G-H", TREE_ERO).constraints(megabits(1)));
        assertThat(sent("B", "A", MessageType.PATH_ERR))
                .extracting(Sent::error)
                .containsExactly(RsvpError.SUBTREE_FAILED);
        assertDown("D", RsvpError.SUBTREE_FAILED, "B");
    }

    @Test
    void aResvOfAnotherStyleIsAnError() {
        rewrite("I", MessageType.RESV, sent -> sent.replacing(Style.class, style -> Style.FIXED_FILTER));
        signal(byRouterIds("A-I", TREE_ERO));
        assertThat(at("A").leaf(at("I")).lastError().code()).isEqualTo(RsvpError.CONFLICTING_STYLE);
    }

    @Test
    void aRouterWithoutTheDraftsRejectsTheSession() {
        at("J").set(options -> options.drafts(false));
        signal(byRouterIds("A-I A-J-K", TREE_ERO));
        assertDown("K", new RsvpError(RsvpError.UNKNOWN_OBJECT_C_TYPE, 1 << 8 | 160), "J");
        assertThat(receivers()).isEqualTo("I");
    }

    /** Uses up 22 numbers, and then grafts the whole tree in place of B. */
    private void signalAtSequence23(String paths) {
        for (int sequence = 1; sequence <= 22; sequence++) {
            signal(byRouterIds(sequence % 2 == 0 ? "A-B" : "A-B A-B-F", TREE_ERO));
        }
        signal(byRouterIds(paths, TREE_ERO));
        forgetMessages();
    }

    private String tero(String from, String to) {
        return text(
                TreeRoute.find(last(from, to, MessageType.PATH).message().objects(), TreeRoute.TERO),
                hop -> "(" + hop.distance() + "," + hop.sequence() + ")");
    }

    private String trro(String from, String to) {
        return text(
                TreeRoute.find(last(from, to, MessageType.RESV).message().objects(), TreeRoute.TRRO),
                hop -> "(" + hop.distance() + ")" + (hop.terminates() ? "T" : ""));
    }

    private String text(TreeRoute route, Function<TreeHop, String> details) {
        return route.hops().stream()
                .map(hop -> name(hop.address()) + details.apply(hop))
                .collect(Collectors.joining(","));
    }
}
