package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.Protection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 4090 and RFC 4875 §15. */
class FastRerouteTest extends ProtectedScenario {
    static Stream<Arguments> kinds() {
        return IntStream.range(0, 16)
                .mapToObj(bits -> Arguments.of((bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0));
    }

    @ParameterizedTest(name = "node {0}, one-to-one {1}, computed {2}, packed {3}")
    @MethodSource("kinds")
    void aRepairedTreeLosesNothingAndOutlivesManyRefreshPeriods(
            boolean node, boolean oneToOne, boolean computed, boolean packed) {
        at("A").set(options -> options.packLeaves(packed));
        protect(LEAVES, computed, options(node, oneToOne));
        assertThat(seenAtIngress("D")).isEqualTo(node ? Protection.NODE : Protection.LINK);
        assertThat(copiesOn("B", "X")).isZero();
        guard("D E");
        fail(node);
        assertThat(receivers()).as("before any engine has acted").isEqualTo("D E");
        pass(400);
        assertThat(receivers()).isEqualTo("D E");
        assertThat(seenAtIngress("E")).isEqualTo(Protection.IN_USE);
        assertThat(at("A").events(LspEvent.Kind.NOTIFIED))
                .anyMatch(event -> event.failure().value() == RsvpError.LOCALLY_REPAIRED.value());
        network.afterEachForwardingChange(() -> {});
        Invariants.checkCleanTeardown(network);
    }

    @ParameterizedTest(name = "node {0}, one-to-one {1}")
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void theIngressMovesARepairedTreeByMakeBeforeBreak(boolean node, boolean oneToOne) {
        wire("B", "X").setMetric(5);
        protect("D E", false, options(node, oneToOne));
        guard("D E");
        fail(node);
        pass(5);
        assertThat(at("A").events(LspEvent.Kind.SWITCHED)).hasSize(1);
        assertThat(tvAt("B").branches())
                .singleElement()
                .satisfies(copy -> assertThat(copy.labels()).hasSize(1));
    }

    @ParameterizedTest(name = "node {0}, one-to-one {1}")
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void aPinnedTreeGoesBackWithoutLossOnceItsLinkHasReturned(boolean node, boolean oneToOne) {
        protect(LEAVES, false, options(node, oneToOne));
        guard("D E");
        fail(false);
        pass(20);
        wire("B", "C").setUp(true);
        pass(400);
        assertThat(List.of(copiesOn("B", "C"), copiesOn("B", "X"))).containsExactly(1, 0);
        assertThat(seenAtIngress("D")).isEqualTo(node ? Protection.NODE : Protection.LINK);
    }

    @Test
    void theRouterThatARepairWentRoundIsToldOnceTheLinkIsBack() {
        protect(LEAVES, false, options(true, false));
        guard("D E");
        fail(false);
        pass(2);

        wire("B", "C").setUp(true);
        pass(20);

        assertThat(at("C").lsps()).filteredOn(lsp -> lsp.name().equals("tv")).hasSize(1);
    }

    @Test
    void aLeafIsGraftedThroughTheBypassOfAFailedLink() {
        bypasses("C:B-X-C");
        signal(tv("A-B-C-D", options(false, false)));
        pass(2);
        fail(false);
        pass(1);
        guard("D");

        signal(tv(LEAVES, options(false, false)));
        assertThat(receivers()).isEqualTo("D E");

        guard("D E");
        wire("B", "C").setUp(true);
        pass(20);
        assertThat(copiesOn("B", "X")).isZero();
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aGraftOverAMendedLinkDoublesNothingForTheLeavesOnItsBackup(boolean node, boolean oneToOne) {
        bypasses("C:B-X-C C:B-X-D C:B-X-E");
        signal(tv("A-B-C-D", options(node, oneToOne)));
        pass(2);
        guard("D");
        fail(false);
        pass(10);
        wire("B", "C").setUp(true);

        signal(tv(LEAVES, options(node, oneToOne)));
        pass(20);

        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void everyLeafAsksForTheSameProtectionAndForRecordedLabels() {
        protect(
                LEAVES,
                false,
                Tunnel.Option.NODE_PROTECTION,
                Tunnel.Option.BANDWIDTH_PROTECTION,
                Tunnel.Option.ONE_TO_ONE);
        List<Sent> paths = Stream.of(last("C", "D", MessageType.PATH), last("C", "E", MessageType.PATH))
                .toList();
        assertThat(paths)
                .extracting(path -> path.get(SessionAttribute.class).flags())
                .containsOnly(0x1F);
        assertThat(paths)
                .extracting(path -> path.get(FastReroute.class))
                .containsOnly(last("A", "B", MessageType.PATH).get(FastReroute.class));
    }

    @Test
    void aLinkBypassCarriesOneCopyForAllLeavesUnderTheNextHopsLabel() {
        protect(LEAVES, false, Tunnel.Option.LINK_PROTECTION);
        assertThat(tvAt("B").branches().get(0).backup())
                .singleElement()
                .satisfies(copy ->
                        assertThat(copy.labels()).hasSize(2).endsWith(tvAt("C").inLabel()));
    }

    @Test
    void nodeProtectionHasABypassToEachMergePointUnderThatOnesLabel() {
        packLeaves();
        protect(LEAVES, false, Tunnel.Option.NODE_PROTECTION);
        assertThat(tvAt("B").branches().get(0).backup())
                .extracting(copy -> copy.labels().get(1))
                .containsExactly(tvAt("D").inLabel(), tvAt("E").inLabel());
    }

    @ParameterizedTest(name = "node {0}")
    @ValueSource(booleans = {false, true})
    void eachLeafsPathGoesToItsMergePointUnderTheRepairersAddress(boolean node) {
        packLeaves();
        protect(LEAVES, false, options(node, false));
        int lspId = tvAt("A").lspId();
        forgetMessages();
        fail(node);
        network.quiesce();
        List<Sent> backups = sent("B", "X", MessageType.PATH);
        assertThat(backups.stream().flatMap(path -> path.leaves().stream()))
                .containsExactlyInAnyOrderElementsOf(ids("D E"));
        assertThat(backups).allSatisfy(path -> {
            IpAddress mergePoint = node ? path.leaves().get(0) : id("C");
            assertThat(List.of(
                            path.sender().address(),
                            path.get(RsvpHop.class).address(),
                            path.datagram().destination()))
                    .containsExactly(id("B"), id("B"), mergePoint);
            assertThat(path.sender().lspId()).isEqualTo(lspId);
            assertThat(path.get(ExplicitRoute.class).hops().get(0)).isEqualTo(ExplicitHop.strict(mergePoint));
            assertThat(path.message().all(SecondaryExplicitRoute.class))
                    .allMatch(sero -> sero.hops().get(0).equals(ExplicitHop.strict(mergePoint)));
            assertThat(path.get(SessionAttribute.class).has(SessionAttribute.LOCAL_PROTECTION_DESIRED))
                    .isFalse();
        });
        assertThat(sent("C", "D", MessageType.PATH))
                .allMatch(path -> path.sender().address().equals(id("A"))
                        && path.get(SessionAttribute.class).has(SessionAttribute.LOCAL_PROTECTION_DESIRED));
    }

    @Test
    void theMergePointFindsItsLeavesThoughTheBypassedRouterChangedTheirSubGroups() {
        network.connect(at("D"), at("F"));
        network.connect(at("D"), at("G"));
        port("C", "D").set(port -> port.singleLeaf(true));
        packLeaves();
        protect("A-B-C-D-F A-B-C-D-G", false, Tunnel.Option.NODE_PROTECTION);
        int label = tvAt("D").inLabel();
        guard("F G");
        fail(true);
        pass(400);
        assertThat(tvAt("D").inLabel()).isEqualTo(label);
        guard("F");
        signal(tv("A-B-C-D-F", Tunnel.Option.NODE_PROTECTION).constraints(megabits(1)));
        assertThat(receivers()).isEqualTo("F");
    }

    @Test
    void anIngressRepairsUnderAnotherAddressOfItsOwn() {
        given("A-B-C A-X-B");
        bypasses("B:A-X-B");
        signal(tv("A-B-C", Tunnel.Option.LINK_PROTECTION));
        pass(1);
        guard("C");
        wire("A", "B").setUp(false);
        pass(400);
        assertThat(receivers()).isEqualTo("C");
        assertThat(sent("A", "X", MessageType.PATH))
                .filteredOn(path -> path.has(S2lSubLsp.class))
                .isNotEmpty()
                .noneMatch(path -> path.sender().address().equals(id("A")));
    }

    @ParameterizedTest(name = "one-to-one {0}")
    @ValueSource(booleans = {false, true})
    void aNextHopThatIsALeafTooGetsOneCopyAndSoDoThoseBehindIt(boolean oneToOne) {
        protect(LEAVES + " A-B-C", false, options(true, oneToOne));
        guard("C D E");
        fail(false);
        pass(400);
        assertThat(receivers()).isEqualTo("C D E");
    }

    @Test
    void withoutABypassToEveryMergePointOnlyTheLinkIsProtected() {
        bypasses("C:B-X-C C:B-X-D");
        signal(tv(LEAVES, Tunnel.Option.NODE_PROTECTION));
        pass(1);
        assertThat(seenAtIngress("D")).isEqualTo(Protection.LINK);
    }

    @Test
    void aRouterThatCannotBranchResetsTheNodeFlagWhenASecondMergePointIsNeeded() {
        at("B").set(options -> options.branching(false));
        protect("A-B-C-D", false, Tunnel.Option.NODE_PROTECTION);
        assertThat(seenAtIngress("D")).isEqualTo(Protection.NODE);
        protect(LEAVES, false, Tunnel.Option.NODE_PROTECTION);
        assertThat(List.of(seenAtIngress("D"), seenAtIngress("E"))).containsOnly(Protection.LINK);
    }

    @Test
    void theFlagsOfAnSrroAreThoseOfItsOwnLeaf() {
        packLeaves();
        bypasses("C:B-X-D");
        signal(tv(LEAVES, Tunnel.Option.NODE_PROTECTION));
        pass(31);
        assertThat(List.of(seenAtIngress("D"), seenAtIngress("E"))).containsExactly(Protection.NODE, Protection.NONE);
    }

    @Test
    void theFlagsAreClearedWhileTheBypassIsDown() {
        protect(LEAVES, false, Tunnel.Option.LINK_PROTECTION);
        wire("X", "C").setUp(false);
        pass(1);
        assertThat(seenAtIngress("D")).isEqualTo(Protection.NONE);
        assertThat(tvAt("B").branches().get(0).backup()).isEmpty();
    }

    @ParameterizedTest(name = "a bypass of {0}M")
    @CsvSource({"5, true", "3, false"})
    void bandwidthProtectionIsClaimedOnlyIfTheBypassHasIt(long bypassMegabits, boolean claimed) {
        at("B").setBypasses(new Bypass(port("B", "C").name(), leaf("B-X-C"), megabits(bypassMegabits)));
        signal(tv(LEAVES, Tunnel.Option.LINK_PROTECTION, Tunnel.Option.BANDWIDTH_PROTECTION)
                .constraints(megabits(4)));
        pass(1);
        int flags = RecordedRoutes.stops(
                        last("B", "A", MessageType.RESV).get(RecordRoute.class).hops())
                .get(0)
                .flags();
        assertThat(flags & 0x0F).isEqualTo(claimed ? 0x05 : 0x01);
    }

    @Test
    void theLeavesOfADetourShareALabelThatIsNotTheProtectedLsps() {
        protect(LEAVES, false, Tunnel.Option.LINK_PROTECTION, Tunnel.Option.ONE_TO_ONE);
        LspStatus detour = at("C").lsps().stream()
                .filter(lsp -> lsp.name().equals("tv (detour)"))
                .findFirst()
                .orElseThrow();
        assertThat(detour.leaves()).hasSize(2);
        assertThat(detour.upstreams())
                .singleElement()
                .extracting(LspStatus.PreviousHop::label)
                .isNotEqualTo(tvAt("C").inLabel());
        Sent path = last("X", "C", MessageType.PATH);
        assertThat(path.get(Detour.class).pairs())
                .containsExactly(
                        new Detour.Pair(port("B", "C").address(), port("C", "B").address()));
        assertThat(path.has(FastReroute.class)).isFalse();
        assertThat(sent("C", "D", MessageType.PATH)).noneMatch(sent -> sent.has(Detour.class));
    }

    @Test
    void aPathSpecificDetourOfAnotherProductIsAnLspOfItsOwnAndMerges() {
        IpAddress repairer = port("B", "C").address();
        network.rewrite(sent -> {
            if (sent.from() == at("B") && sent.has(Detour.class)) {
                return sent.replacing(
                        SenderTemplate.class, template -> new SenderTemplate(under(id("A"), template.sender())));
            }
            return sent.from() == at("X") && sent.to() == at("B")
                    ? sent.replacing(FilterSpec.class, filter -> new FilterSpec(under(repairer, filter.sender())))
                    : sent.message();
        });
        protect(LEAVES, false, Tunnel.Option.LINK_PROTECTION, Tunnel.Option.ONE_TO_ONE);
        guard("D E");
        fail(false);
        pass(400);
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void aPointToPointLspIsRepairedToo() {
        bypasses("C:B-X-D");
        signal(tv("A-B-C-D", Tunnel.Option.NODE_PROTECTION).pointToPoint(true));
        pass(1);
        guard("D");
        fail(true);
        pass(400);
        assertThat(receivers()).isEqualTo("D");
    }

    private static Sender under(IpAddress address, Sender sender) {
        return sender instanceof Sender.P2mp tree
                ? new Sender.P2mp(address, tree.lspId(), tree.subGroupOriginatorId(), tree.subGroupId())
                : sender;
    }
}
