package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.LspStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Labels, Resv messages and reservation styles (RFC 4875 §6, §13 and §14; RFC 6510). */
class ResvTest extends Scenario {
    @BeforeEach
    void aBranchBehindATransit() {
        given("A-B-C-D C-E");
    }

    @Test
    void theSubLspsOfAnLspShareOneLabelThatMapsToEveryBranch() {
        signal(tv("D E").constraints(megabits(5)));
        int label = at("C").lsp().inLabel();
        assertThat(sent("C", "B", MessageType.RESV))
                .hasSize(2)
                .extracting(resv -> resv.get(Label.class).value())
                .containsOnly(label);
        assertThat(at("C").forwarding()
                        .entries()
                        .get(new ForwardingKey.InLabel(label))
                        .copies())
                .extracting(Copy::labels)
                .containsExactly(
                        List.of(last("D", "C", MessageType.RESV)
                                .get(Label.class)
                                .value()),
                        List.of(at("E").lsp().inLabel()));
        assertThat(port("B", "C").booked()).isEqualTo(5 * MEGABIT);
        assertThat(copiesOn("B", "C")).isEqualTo(1);
    }

    @Test
    void noResvGoesUpstreamBeforeOneHasComeFromDownstream() {
        lose("D", MessageType.RESV);
        signal(tv("D"));
        pass(5);
        assertThat(sent("C", "B", MessageType.RESV)).isEmpty();
    }

    @Test
    void aLabelIsAdvertisedOnlyOnceItsEntryIsAcknowledged() {
        at("C").setInstallTime(Duration.ofMillis(200));
        at("A").put(tv("D").build());
        network.run(Duration.ofMillis(190));
        assertThat(sent("C", "B", MessageType.RESV)).isEmpty();
        network.quiesce();
        assertThat(receivers()).isEqualTo("D");
    }

    @Test
    void aBranchCombinesTheResvsOfOneSubGroup() {
        packLeaves();
        signal(tv("D E"));
        assertThat(last("C", "B", MessageType.RESV).leaves()).isEqualTo(ids("D E"));
    }

    @Test
    void anOvertakenResvThatListsFewerLeavesCostsTheOthersNothing() {
        withoutRefreshReduction();
        packLeaves();
        signal(tv("D"));
        RsvpMessage stale = last("B", "A", MessageType.RESV).message();
        signal(tv("D E"));
        guard("D E");
        inject("B", "A", stale);
        pass(5);
        assertThat(at("A").events(LspEvent.Kind.LEAF_DOWN)).isEmpty();
    }

    @Test
    void aLeafThatAResvNoLongerListsGoesDown() {
        packLeaves();
        signal(tv("D E"));
        lose("C", MessageType.PATH_ERR);
        wire("C", "E").setUp(false);
        pass(3);
        assertThat(at("A").leaf(at("E")).state()).isEqualTo(LeafStatus.State.DOWN);
        assertThat(receivers()).isEqualTo("D");
    }

    @Test
    void aResvWithSeveralFilterSpecsAnswersEachOfItsSubGroups() {
        withoutRefreshReduction();
        lose("B", MessageType.RESV);
        signal(tv("D E"));
        List<Sent> resvs = sent("B", "A", MessageType.RESV);
        network.drop(null);
        inject(
                "B",
                "A",
                resvs.get(0)
                        .with(
                                resvs.get(1).get(FilterSpec.class),
                                resvs.get(1).get(Label.class),
                                resvs.get(1).get(S2lSubLsp.class)));
        assertThat(at("A").lsp().leaves()).extracting(LeafStatus::state).containsOnly(LeafStatus.State.UP);
    }

    @Test
    void aChangeOfSrrosAloneWaitsThirtySecondsAndThenCarriesThemAll() {
        withoutRefreshReduction();
        packLeaves();
        signal(tv("D E"));
        RecordedHop extra = RecordedHop.address(IpAddress.parse("192.0.2.1"));
        forgetMessages();
        network.drop(sent -> sent.type() == MessageType.PATH && sent.to() == at("E"));
        rewrite(
                "E",
                MessageType.RESV,
                sent -> sent.replacing(
                        RecordRoute.class,
                        route -> new RecordRoute(Stream.concat(route.hops().stream(), Stream.of(extra))
                                .toList())));
        long startNs = network.nowNs();
        at("E").set(options -> options.refresh(Duration.ofSeconds(1)));
        pass(31);
        List<Sent> changed = sent("C", "B", MessageType.RESV).stream()
                .filter(resv -> resv.get(SecondaryRecordRoute.class).hops().contains(extra))
                .toList();
        assertThat(changed.get(0).atNs() - startNs)
                .isGreaterThan(Duration.ofSeconds(29).toNanos());
        assertThat(changed.get(0).leaves()).isEqualTo(ids("D E"));
    }

    @Test
    void routesAreRecordedOnlyIfThePathAsks() {
        rewrite("A", MessageType.PATH, sent -> sent.without(RecordRoute.class));
        signal(tv("D"));
        assertThat(sent(MessageType.RESV)).isNotEmpty().noneMatch(resv -> resv.has(RecordRoute.class));
    }

    @Test
    void eachLeafsAttributesFollowItsS2lObjectThroughABranch() {
        packLeaves();
        RsvpObject status = new LspAttributes(AttributeFlags.of(7));
        rewrite("E", MessageType.RESV, sent -> {
            List<RsvpObject> objects = new ArrayList<>(sent.message().objects());
            objects.add(objects.indexOf(sent.get(Label.class)) + 1, status);
            return sent.message().withObjects(objects);
        });
        signal(tv("D E"));
        assertThat(last("B", "A", MessageType.RESV).message().objects())
                .containsOnlyOnce(status)
                .containsSequence(new S2lSubLsp(id("E")), status);
    }

    @ParameterizedTest(name = "fixed filter {0}")
    @CsvSource({"false, 7", "true, 12"})
    void twoLspsOfATunnelNeverShareALabelAndShareBandwidthOnlyInTheSeStyle(boolean fixedFilter, long booked) {
        Set<Tunnel.Option> style = fixedFilter ? Set.of(Tunnel.Option.FIXED_FILTER) : Set.of();
        signal(tv("D E").options(style).constraints(megabits(5)));
        signal(tv("D E").options(style).constraints(megabits(7)));
        assertThat(at("C").lsps()).extracting(LspStatus::inLabel).hasSize(2).doesNotHaveDuplicates();
        assertThat(port("B", "C").booked()).isEqualTo(booked * MEGABIT);
        assertThat(sent(MessageType.RESV))
                .extracting(resv -> resv.get(Style.class))
                .containsOnly(fixedFilter ? Style.FIXED_FILTER : Style.SHARED_EXPLICIT);
    }

    @Test
    void aChangeOfStyleTearsTheOldLspBeforeItSignalsTheNew() {
        signal(tv("D"));
        signal(tv("D", Tunnel.Option.FIXED_FILTER));
        assertThat(at("C").lsps()).hasSize(1);
        assertThat(network.capture().indexOf(last("A", "B", MessageType.PATH_TEAR)))
                .isLessThan(network.capture().indexOf(last("A", "B", MessageType.PATH)));
    }

    @Test
    void eachNeighborOnALanGetsItsOwnCopy() {
        given("A-B");
        network.connect(at("B"), at("C"), at("D"), at("E"));
        signal(tv("C D").constraints(megabits(2)));
        assertThat(List.of(copiesOn("B", "C"), copiesOn("B", "D"), copiesOn("B", "E")))
                .containsExactly(1, 1, 0);
        assertThat(port("B", "C").booked()).isEqualTo(4 * MEGABIT);
        assertHealthy();
    }

    @Test
    void theIngressLearnsTheSmallestMtuOfTheTree() {
        wire("C", "E").set(port -> port.mtu(1200));
        signal(tv("D E"));
        assertThat(last("C", "E", MessageType.PATH).get(Adspec.class).pathMtu()).isEqualTo(1200);
        assertThat(last("C", "E", MessageType.PATH).get(Adspec.class).hopCount())
                .isEqualTo(3);
        assertThat(at("A").lsp().pathMtu()).isEqualTo(1200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"A-B-X-C-D A-B-X-C-E", "A-B-X-D A-B-C-E"})
    void makeBeforeBreakMovesATreeWithoutLosingOrDoublingAPacket(String newPaths) {
        words("B C D").forEach(name -> network.connect(at(name), at("X")));
        signal(tv("A-B-C-D A-B-C-E"));
        int before = at("A").lsp().lspId();
        guard("D E");
        signal(tv(newPaths));
        pass(2);
        assertThat(at("A").lsp().lspId()).isNotEqualTo(before);
        assertThat(copiesOn("B", "X")).isEqualTo(1);
        Invariants.checkAllUp(network);
    }

    @Test
    void theOldLspStaysWhileTheNewOneCannotReachEveryLeaf() {
        port("C", "E").set(port -> port.bandwidth(5 * MEGABIT));
        signal(tv("D E").constraints(megabits(5)));
        guard("D E");
        signal(tv("D E").constraints(megabits(6)));
        pass(20);
        assertThat(at("A").events(LspEvent.Kind.SWITCHED)).isEmpty();
        port("C", "E").set(port -> port.bandwidth(6 * MEGABIT));
        pass(15);
        assertThat(at("A").lsp().bandwidth()).isEqualTo(6 * MEGABIT);
    }

    @Test
    void aBetterRouteMovesALooselyRoutedTreeWithoutLoss() {
        signal(tv("D E"));
        guard("D E");
        network.connect(at("B"), at("D"));
        pass(3);
        assertThat(copiesOn("B", "D")).isEqualTo(1);
        assertThat(at("A").events(LspEvent.Kind.SWITCHED)).hasSize(1);
    }

    @Test
    void reoptimizationBySubGroupDeletesTheOldSubLspOnceTheNewIsAnswered() {
        network.connect(at("B"), at("D"));
        signal(tv("A-B-C-D E", Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP));
        int lspId = at("A").lsp().lspId();
        guard("E");
        signal(tv("A-B-D E", Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP));
        assertThat(last("A", "B", MessageType.PATH_TEAR).atNs())
                .isGreaterThan(last("B", "A", MessageType.RESV).atNs());
        assertThat(at("A").lsp().lspId()).isEqualTo(lspId);
        assertThat(List.of(copiesOn("B", "D"), copiesOn("C", "D"))).containsExactly(1, 0);
        Invariants.checkAllUp(network);
    }
}
