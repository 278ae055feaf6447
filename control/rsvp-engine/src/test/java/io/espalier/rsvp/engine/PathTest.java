package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Sent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Path and PathTear messages (RFC 4875 §4, §5, §7 and §10). */
class PathTest extends Scenario {
    @BeforeEach
    void aBranchBehindATransit() {
        given("A-B-C-D C-E");
    }

    @Test
    void eachLeafHasASubGroupOfItsOwnAndAllElseIsTheSame() {
        signal(tv("D E").constraints(megabits(1)));
        List<Sent> paths = sent("B", "C", MessageType.PATH);
        assertThat(paths).extracting(Sent::leaves).containsExactly(ids("D"), ids("E"));
        assertThat(paths)
                .extracting(path -> path.sender().subGroupOriginatorId())
                .containsOnly(id("A"));
        assertThat(paths).extracting(path -> path.sender().subGroupId()).doesNotHaveDuplicates();
        assertThat(paths)
                .extracting(Sent::sender)
                .isEqualTo(sent("A", "B", MessageType.PATH).stream()
                        .map(Sent::sender)
                        .toList());
        assertThat(paths.stream()
                        .map(path -> path.without(
                                MessageId.class, SenderTemplate.class, ExplicitRoute.class, S2lSubLsp.class))
                        .distinct())
                .hasSize(1);
        assertThat(paths.get(0).get(Session.class)).isEqualTo(new Session.P2mp(1, 1, id("A")));
        assertThat(paths.get(0).get(RsvpHop.class).cType()).isEqualTo(1);
    }

    @Test
    void aGraftSignalsOnlyTheNewLeaf() {
        signal(tv("D"));
        guard("D");
        forgetMessages();
        signal(tv("D E"));
        assertThat(sent(MessageType.PATH)).extracting(Sent::leaves).containsOnly(ids("E"));
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void theFirstLeafHasAnEroAndNoSeroAndOneThatItIsGivenIsIgnored() {
        packLeaves();
        signal(tv("A-B-C-D A-B-C-E"));
        assertThat(last("A", "B", MessageType.PATH).message().objects().stream()
                        .filter(object ->
                                object.classNum() == 20 || object.classNum() == 50 || object.classNum() == 200)
                        .map(RsvpObject::classNum))
                .containsExactly(20, 50, 50, 200);
        rewrite(
                "A",
                MessageType.PATH,
                sent -> sent.with(
                        new SecondaryExplicitRoute(List.of(ExplicitHop.strict(IpAddress.parse("192.0.2.1"))))));
        signal(tunnel("other", 2, "D"));
        assertThat(receivers("other")).isEqualTo("D");
    }

    @Test
    void theExplicitRouteIsFollowedAgainstTheRoutingTable() {
        network.connect(at("B"), at("D"));
        signal(tv("A-B-C-D"));
        assertThat(List.of(copiesOn("C", "D"), copiesOn("B", "D"))).containsExactly(1, 0);
    }

    @Test
    void leavesWithoutRoutesGoHopByHopAndStopAtTheirEgress() {
        packLeaves();
        rewrite("A", MessageType.PATH, sent -> sent.without(ExplicitRoute.class, SecondaryExplicitRoute.class));
        signal(tv("D C E"));
        assertThat(receivers()).isEqualTo("C D E");
        assertThat(last("C", "D", MessageType.PATH).leaves()).isEqualTo(ids("D"));
        assertThat(last("C", "E", MessageType.PATH).leaves()).isEqualTo(ids("E"));
        assertHealthy();
    }

    @Test
    void aSeroMayComeBeforeTheOneThatLeadsToItsBranch() {
        network.connect(at("E"), at("F"));
        packLeaves();
        rewrite("A", MessageType.PATH, sent -> {
            List<RsvpObject> objects = new ArrayList<>(sent.message().objects());
            Collections.rotate(objects.subList(objects.size() - 4, objects.size()), 2);
            return sent.message().withObjects(objects);
        });
        signal(tv("A-B-C-D A-B-C-E A-B-C-E-F"));
        assertThat(last("A", "B", MessageType.PATH).leaves()).isEqualTo(ids("D F E"));
        assertThat(receivers()).isEqualTo("D E F");
    }

    @Test
    void aSeroWhoseBranchIsOnNoRouteFailsOnlyItsLeaf() {
        packLeaves();
        rewrite(
                "A",
                MessageType.PATH,
                sent -> sent.replacing(
                        SecondaryExplicitRoute.class,
                        sero -> new SecondaryExplicitRoute(List.of(ExplicitHop.strict(id("E"))))));
        signal(tv("A-B-C-D A-B-C-E"));
        assertDown("E", RsvpError.BAD_EXPLICIT_ROUTE, "B");
        assertThat(receivers()).isEqualTo("D");
    }

    @Test
    void eachBranchRecordsItsOwnAddressOnTopOfTheRouteSoFar() {
        packLeaves();
        signal(tv("D E"));
        words("D E")
                .forEach(leaf -> assertThat(last("C", leaf, MessageType.PATH)
                                .get(RecordRoute.class)
                                .hops())
                        .isEqualTo(Stream.of(port("C", leaf), port("B", "C"), port("A", "B"))
                                .map(port -> RecordedHop.address(port.address()))
                                .toList()));
    }

    @Test
    void aLeafLeftOutOfAPathIsPrunedAndTheRestAreListed() {
        packLeaves();
        signal(tv("C D E"));
        guard("C D");
        signal(tv("C D"));
        assertThat(last("B", "C", MessageType.PATH).leaves()).isEqualTo(ids("C D"));
        assertThat(last("C", "B", MessageType.RESV).leaves()).containsExactlyInAnyOrderElementsOf(ids("C D"));
        assertThat(sent(MessageType.PATH_TEAR)).extracting(Sent::to).containsExactly(at("E"));
        assertThat(receivers()).isEqualTo("C D");
    }

    @Test
    void aPathTearRemovesItsSubGroupAtOnceAndNoOther() {
        signal(tv("D E"));
        guard("D");
        signal(tv("D"));
        assertThat(last("C", "E", MessageType.PATH_TEAR).sender())
                .isEqualTo(last("C", "E", MessageType.PATH).sender());
        assertThat(copiesOn("C", "E")).isZero();
        assertThat(at("E").lsps()).isEmpty();
    }

    @Test
    void aLeafThatIsInAnotherSubGroupTooSurvivesItsPruning() {
        withoutRefreshReduction();
        packLeaves();
        signal(tv("D E"));
        Sent path = last("A", "B", MessageType.PATH);
        Sender.P2mp sender = path.sender();
        network.drop(sent -> sent.type() == MessageType.RESV && sent.to() == at("A"));
        inject(
                "A",
                "B",
                path.replacing(
                        SenderTemplate.class,
                        template -> new SenderTemplate(
                                new Sender.P2mp(sender.address(), sender.lspId(), sender.subGroupOriginatorId(), 99))));
        guard("D E");
        signal(tv("D"));
        assertThat(receivers()).isEqualTo("D E");
    }

    @Test
    void removingATunnelTearsEachOfItsPaths() {
        signal(tv("C D E"));
        at("A").remove("tv");
        network.quiesce();
        assertThat(sent("A", "B", MessageType.PATH_TEAR))
                .extracting(Sent::sender)
                .containsExactlyElementsOf(sent("A", "B", MessageType.PATH).stream()
                        .map(Sent::sender)
                        .toList());
        network.routers().forEach(router -> assertThat(router.lsps()).isEmpty());
    }

    @Test
    void stateThatIsNotRefreshedTimesOutAfterFiveAndAQuarterPeriods() {
        network.set(options -> options.hello(Duration.ZERO));
        signal(tv("D"));
        at("A").stop();
        pass(157);
        assertThat(at("D").lsps()).hasSize(1);
        pass(1);
        assertThat(at("D").lsps()).isEmpty();
    }

    @Test
    void refreshesComeAtRandomBetweenHalfAndOneAndAHalfPeriods() {
        withoutRefreshReduction();
        signal(tv("D"));
        pass(900);
        List<Sent> paths = sent("B", "C", MessageType.PATH);
        List<Long> gapsMs = IntStream.range(1, paths.size())
                .mapToObj(
                        index -> (paths.get(index).atNs() - paths.get(index - 1).atNs()) / 1_000_000)
                .toList();
        assertThat(gapsMs).allMatch(gap -> gap >= 15_000 && gap <= 45_100);
        assertThat(Collections.max(gapsMs) - Collections.min(gapsMs)).isGreaterThan(15_000);
    }

    @Test
    void aPointToPointLspHasNoSubGroupsOrLeafObjects() {
        signal(tv("D").pointToPoint(true));
        assertThat(last("B", "C", MessageType.PATH).get(Session.class))
                .isEqualTo(new Session.LspTunnel(id("D"), 1, id("A")));
        assertThat(network.capture()).noneMatch(sent -> sent.has(S2lSubLsp.class));
        assertThat(receivers()).isEqualTo("D");
        assertHealthy();
    }

    @Test
    void anIpv6TreeIsSignalledWithIpv6Objects() {
        packLeaves();
        signal(Tunnel.builder("tv", 1)
                .leaves(words("D E")
                        .map(name -> new Leaf(at(name).id(IpFamily.IPV6), List.of()))
                        .toList()));
        Sent path = last("B", "C", MessageType.PATH);
        assertThat(Stream.of(Session.class, SenderTemplate.class, S2lSubLsp.class, RsvpHop.class)
                        .map(kind -> path.get(kind).cType()))
                .containsExactly(14, 13, 2, 2);
        assertThat(receivers()).isEqualTo("D E");
        assertHealthy();
    }
}
