package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.LspRequiredAttributes;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Leaves that fail: RFC 4875 §5.2.4, §11 and §16. Unless a test says otherwise, C cannot book its link to E. */
class FailureTest extends Scenario {
    @BeforeEach
    void twoBranches() {
        given("A-B-C-D C-E B-F");
        port("C", "E").set(port -> port.bandwidth(0));
    }

    @Test
    void aFailedLeafIsReportedAloneAndTheOthersCarryOn() {
        packLeaves();
        signal(tv("D E F").constraints(megabits(1)));
        Sent error = last("B", "A", MessageType.PATH_ERR);
        assertThat(error.leaves()).isEqualTo(ids("E"));
        assertThat(error.get(ErrorSpec.class).has(ErrorSpec.PATH_STATE_REMOVED)).isFalse();
        assertDown("E", RsvpError.BANDWIDTH_UNAVAILABLE, "C");
        assertThat(receivers()).isEqualTo("D F");
        assertThat(sent(MessageType.PATH_TEAR)).isEmpty();
    }

    @Test
    void aFailedLeafIsRetriedAtGrowingIntervalsUntilItWorks() {
        signal(tv("D E").constraints(megabits(1)));
        guard("D");
        pass(60);
        assertThat(sent("C", "B", MessageType.PATH_ERR)).hasSizeBetween(8, 20);
        port("C", "E").set(port -> port.bandwidth(MEGABIT));
        pass(13);
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void aBranchClearsPathStateRemovedAndTearsNothingElse() {
        rewrite("C", MessageType.PATH_ERR, sent -> withStateRemoved(sent, true));
        signal(tv("D E F").constraints(megabits(1)));
        assertThat(last("B", "A", MessageType.PATH_ERR).get(ErrorSpec.class).has(ErrorSpec.PATH_STATE_REMOVED))
                .isFalse();
        assertThat(receivers()).isEqualTo("D F");
    }

    @Test
    void integrityIsAskedForInBit3OfTheRequiredAttributes() {
        signal(tv("D", Tunnel.Option.INTEGRITY));
        assertThat(last("C", "D", MessageType.PATH)
                        .get(LspRequiredAttributes.class)
                        .flags()
                        .bitNumbers())
                .containsExactly(3);
        assertHealthy();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withIntegrityABranchTearsEveryOtherBranchAndReportsThemAll(boolean removedDownstream) {
        packLeaves();
        rewrite("C", MessageType.PATH_ERR, sent -> withStateRemoved(sent, removedDownstream));
        lose("A", MessageType.PATH_TEAR);
        signal(tv("D E F", Tunnel.Option.INTEGRITY).constraints(megabits(1)));
        Sent error = last("B", "A", MessageType.PATH_ERR);
        assertThat(error.get(ErrorSpec.class).has(ErrorSpec.PATH_STATE_REMOVED)).isTrue();
        assertThat(error.leaves()).containsExactlyInAnyOrderElementsOf(ids("D E F"));
        assertThat(error.message().all(SecondaryExplicitRoute.class)).hasSize(3);
        words("B C D F").forEach(name -> assertThat(at(name).lsps()).isEmpty());
    }

    @Test
    void withIntegrityTheFailingRouterSetsPathStateRemovedAndTheTreeReturnsAsAWhole() {
        signal(tv("D E F", Tunnel.Option.INTEGRITY).constraints(megabits(1)));
        assertThat(last("C", "B", MessageType.PATH_ERR).get(ErrorSpec.class).has(ErrorSpec.PATH_STATE_REMOVED))
                .isTrue();
        assertThat(receivers()).isEmpty();
        port("C", "E").set(port -> port.bandwidth(MEGABIT));
        pass(2);
        assertThat(receivers()).isEqualTo("D E F");
        assertHealthy();
    }

    @Test
    void withIntegrityNoResvGoesUpstreamUntilEveryBranchHasAnswered() {
        lose("E", MessageType.RESV);
        signal(tv("D E", Tunnel.Option.INTEGRITY));
        assertThat(sent("D", "C", MessageType.RESV)).isNotEmpty();
        assertThat(sent("C", "B", MessageType.RESV)).isEmpty();
        network.drop(null);
        pass(2);
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void aRouterWithoutIntegrityRefusesAnLspThatRequiresIt() {
        at("C").set(options -> options.integrity(false));
        signal(tv("D", Tunnel.Option.INTEGRITY));
        assertDown("D", RsvpError.UNSUPPORTED_LSP_INTEGRITY, "C");
    }

    @Test
    void anUnknownRequiredAttributeIsRefusedAndAnUnknownDesiredOneIsPassedOn() {
        rewrite(
                "A",
                MessageType.PATH,
                sent -> sent.with(
                        sent.leaves().equals(ids("D"))
                                ? new LspAttributes(AttributeFlags.of(20))
                                : new LspRequiredAttributes(AttributeFlags.of(20))));
        signal(tv("D F"));
        assertDown("F", new RsvpError(RsvpError.UNKNOWN_ATTRIBUTES_BIT, 20), "B");
        assertThat(last("C", "D", MessageType.PATH)
                        .get(LspAttributes.class)
                        .flags()
                        .isSet(20))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"E", "C"})
    void aRouterThatCannotBranchRefusesASecondCopy(String second) {
        at("C").set(options -> options.branching(false));
        signal(tv("D"));
        guard("D");
        signal(tv("D F " + second));
        assertDown(second, RsvpError.UNABLE_TO_BRANCH, "C");
        assertThat(receivers()).isEqualTo("D F");
    }

    @Test
    void aRouterThatCannotBranchCarriesManyLeavesToOneNextHop() {
        at("B").set(options -> options.branching(false));
        signal(tv("D E"));
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void theRecordedRouteCatchesALoop() {
        network.connect(at("D"), at("B"));
        signal(tv("A-B-C-D-B-F"));
        assertDown("F", RsvpError.ROUTING_LOOP, "B");
    }

    @Test
    void aStrictHopThatIsNoNeighborFailsOnlyItsLeaf() {
        packLeaves();
        Leaf astray = new Leaf(id("E"), List.of(Hop.strict(id("B")), Hop.strict(IpAddress.parse("192.0.2.1"))));
        signal(Tunnel.builder("tv", 1).leaves(List.of(leaf("A-B-C-D"), astray)));
        assertDown("E", RsvpError.BAD_STRICT_NODE, "B");
        assertThat(receivers()).isEqualTo("D");
    }

    @Test
    void aResvErrReachesOnlyTheLeafThatItIsAbout() {
        packLeaves();
        signal(tv("D E F"));
        Sent resv = last("B", "A", MessageType.RESV);
        inject(
                "A",
                "B",
                RsvpMessage.of(
                        MessageType.RESV_ERR,
                        resv.get(Session.class),
                        new RsvpHop(port("A", "B").address(), 0),
                        new ErrorSpec(id("A"), 0, RsvpError.BAD_FLOWSPEC),
                        resv.get(Style.class),
                        resv.get(Flowspec.class),
                        resv.get(FilterSpec.class),
                        new S2lSubLsp(id("E"))));
        assertThat(at("E").events(LspEvent.Kind.NOTIFIED)).hasSize(1);
        assertThat(sent(MessageType.RESV_ERR)).extracting(Sent::to).containsExactly(at("B"), at("C"), at("E"));
        assertThat(receivers()).isEqualTo("D E F");
    }

    private static RsvpMessage withStateRemoved(Sent sent, boolean removed) {
        return sent.replacing(
                ErrorSpec.class,
                error -> new ErrorSpec(error.node(), removed ? ErrorSpec.PATH_STATE_REMOVED : 0, error.error()));
    }
}
