package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.LspTunnelInterfaceId;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.config.SegmentMode;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspStatus;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Trees across routers without P2MP (RFC 4875 §16 and §17). X and Y are such routers. */
class SegmentTest extends Scenario {
    private static final String LEAVES = "A-B-X-Y-C-D A-B-X-Y-C-E";

    @BeforeEach
    void twoPlainRoutersInTheMiddle() {
        given("A-B-X-Y-C-D C-E");
        words("X Y").forEach(name -> at(name).set(options -> options.p2mp(false)));
    }

    @Test
    void aRouterWithoutP2mpRejectsTheSession() {
        signal(tv(LEAVES));
        assertDown("D", new RsvpError(RsvpError.UNKNOWN_OBJECT_C_TYPE, 0x010D), "X");
        assertThat(at("X").lsps()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"NESTED, 2", "STITCHED, 1"})
    void aConfiguredSegmentCarriesOneCopyUnseenByItsRouters(SegmentMode mode, int labels) {
        at("B").setSegments(segment(mode, 10));
        signal(tv(LEAVES).constraints(megabits(4)));
        assertThat(receivers()).isEqualTo("D E");
        assertThat(copiesOn("X", "Y")).isEqualTo(1);
        assertThat(at("X").lsp().tree().pointToPoint()).isTrue();
        assertThat(tree("B").branches())
                .singleElement()
                .satisfies(copy -> assertThat(copy.labels()).hasSize(labels));
        assertThat(port("B", "X").booked()).isEqualTo(10 * MEGABIT);
        assertThat(at("A").lsp().pathMtu()).isEqualTo(1504 - 4 * labels);
        pass(400);
        assertHealthy();
    }

    @Test
    void aDirectedPathNamesItsSegmentInAnIfIdHopAndHasNoRouterAlert() {
        at("B").setSegments(segment(SegmentMode.NESTED, 0));
        signal(tv(LEAVES));
        List<Sent> paths = sent("B", "X", MessageType.PATH);
        Sent directed = paths.get(paths.size() - 1);
        assertThat(directed.datagram().destination()).isEqualTo(id("C"));
        assertThat(directed.datagram().routerAlert()).isFalse();
        assertThat(UnnumberedInterface.among(directed.get(RsvpHop.class).interfaceId()))
                .contains(paths.get(0).get(LspTunnelInterfaceId.class).link());
        assertThat(directed.get(ExplicitRoute.class).hops().get(0)).isEqualTo(ExplicitHop.strict(id("C")));
    }

    @Test
    void theFarEndRefusesAPathThatNamesNoSegmentOfIts() {
        at("B").setSegments(segment(SegmentMode.NESTED, 0));
        rewrite("B", MessageType.PATH, sent -> sent.without(LspTunnelInterfaceId.class));
        signal(tv(LEAVES));
        assertDown("D", RsvpError.UNKNOWN_INTERFACE_INDEX, "C");
    }

    @Test
    void nestedTreesShareASegmentUpToItsBandwidth() {
        at("B").setSegments(segment(SegmentMode.NESTED, 10));
        signal(tunnel("one", 2, LEAVES).constraints(megabits(4)));
        signal(tunnel("two", 3, LEAVES).constraints(megabits(4)));
        signal(tv(LEAVES).constraints(megabits(4)));
        assertThat(List.of(receivers("one"), receivers("two"), receivers())).containsExactly("D E", "D E", "");
        assertThat(at("X").lsps()).hasSize(1);
    }

    @Test
    void aStitchedSegmentCarriesOneTreeAtATime() {
        at("B").setSegments(segment(SegmentMode.STITCHED, 0));
        signal(tunnel("first", 2, LEAVES));
        signal(tv(LEAVES));
        assertThat(List.of(receivers("first"), receivers())).containsExactly("D E", "");
        at("A").remove("first");
        pass(5);
        assertThat(receivers()).isEqualTo("D E");
        assertHealthy();
    }

    @Test
    void aSegmentWhoseFarEndIsNotReadyIsNotStitchedTo() {
        rewrite(
                "C",
                MessageType.RESV,
                sent -> sent.replacing(
                        RecordRoute.class,
                        route -> new RecordRoute(route.hops().stream()
                                .filter(hop -> !(hop instanceof RecordedHop.Attributes))
                                .toList())));
        at("B").setSegments(segment(SegmentMode.STITCHED, 0));
        signal(tv(LEAVES));
        assertDown("D", RsvpError.STITCHING_UNSUPPORTED, "B");
    }

    @ParameterizedTest
    @EnumSource
    void aSegmentIsMadeOnDemandToTheFirstRouterThatTakesTrees(SegmentMode mode) {
        at("B").set(options -> options.segmentsOnDemand(mode));
        signal(tv(LEAVES).constraints(megabits(4)));
        assertThat(receivers()).isEqualTo("D E");
        pass(70);
        assertThat(copiesOn("Y", "C")).isEqualTo(1);
        assertThat(port("X", "Y").booked()).isEqualTo(4 * MEGABIT);
        assertHealthy();
    }

    @ParameterizedTest
    @EnumSource
    void turningSegmentsOnDemandOffRemovesThoseThatWereMade(SegmentMode mode) {
        at("B").set(options -> options.segmentsOnDemand(mode));
        signal(tv(LEAVES));

        at("B").set(options -> options.segmentsOnDemand(null));
        pass(1);

        assertThat(at("X").lsps()).isEmpty();
        assertThat(receivers()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aLooseHopNamesTheFarEndOfASegmentMadeOnDemand(SegmentMode mode) {
        at("B").set(options -> options.segmentsOnDemand(mode));
        signal(tv("A-~C-D A-~C-E"));
        assertThat(receivers()).isEqualTo("D E");
        assertThat(copiesOn("Y", "C")).isEqualTo(1);
        assertHealthy();
    }

    @ParameterizedTest
    @EnumSource
    void neitherTheTreeNorItsSegmentLosesAPacketWhenItIsReplaced(SegmentMode mode) {
        at("B").setSegments(segment(mode, 10));
        signal(tv(LEAVES).constraints(megabits(4)));
        guard("D E");
        signal(tv(LEAVES).constraints(megabits(8)));
        pass(5);
        at("B").setSegments(segment(mode, 20));
        pass(70);
        assertThat(at("A").lsp().bandwidth()).isEqualTo(8 * MEGABIT);
        assertThat(at("X").lsp().bandwidth()).isEqualTo(20 * MEGABIT);
    }

    @ParameterizedTest
    @EnumSource
    void theLeavesFailWithTheirSegmentAndComeBackWithIt(SegmentMode mode) {
        at("B").setSegments(segment(mode, 0));
        signal(tv(LEAVES));
        wire("X", "Y").setUp(false);
        pass(5);
        assertThat(at("A").leaf(at("D")).state()).isEqualTo(LeafStatus.State.DOWN);
        wire("X", "Y").setUp(true);
        pass(30);
        assertThat(receivers()).isEqualTo("D E");
        pass(200);
        assertHealthy();
    }

    @Test
    void anIpv6TreeIsNestedToo() {
        at("B").set(options -> options.segmentsOnDemand(SegmentMode.NESTED));
        signal(Tunnel.builder("tv", 1).leaves(List.of(new Leaf(at("D").id(IpFamily.IPV6), List.of()))));
        assertThat(receivers()).isEqualTo("D");
        assertHealthy();
    }

    private Segment segment(SegmentMode mode, long megabits) {
        return new Segment("segment across", leaf("B-X-Y-C"), mode, megabits(megabits));
    }

    private LspStatus tree(String router) {
        return at(router).lsps().stream()
                .filter(lsp -> !lsp.tree().pointToPoint())
                .findFirst()
                .orElseThrow();
    }
}
