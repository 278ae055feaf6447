package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.Protection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The 18 routers of RFC 4875 §4.5, figure 1. */
class ExplicitRouteExampleTest extends Scenario {
    @BeforeEach
    void signalSixLeavesInOneMessage() {
        given("A-B-E-D-C-F D-G-J-N E-H-K-O H-L-P H-I-M-Q-R");
        at("A").set(options -> options.packLeaves(true));
        signal(Tunnel.builder("tv", 1)
                .leaves(words("BEDCF BEDGJN BEHKO BEHLP BEHIMQ BEHIMQR")
                        .map(this::byRouterIds)
                        .toList()));
    }

    @ParameterizedTest(name = "{0} to {1}")
    @CsvSource({
        "A, B, F=BEDCF N=DGJN O=EHKO P=HLP Q=HIMQ R=QR",
        "E, D, F=DCF N=DGJN",
        "E, H, O=HKO P=HLP Q=HIMQ R=QR",
        "H, K, O=KO",
        "H, L, P=LP",
        "H, I, Q=IMQ R=QR",
        "D, C, F=CF",
        "D, G, N=GJN",
        "Q, R, R=R"
    })
    void eachNeighborGetsTheLeavesAndRoutesThatTheRfcLists(String from, String to, String expected) {
        Sent path = last(from, to, MessageType.PATH);
        List<List<ExplicitHop>> routes =
                new ArrayList<>(List.of(path.get(ExplicitRoute.class).hops()));
        path.message().all(SecondaryExplicitRoute.class).forEach(sero -> routes.add(sero.hops()));

        assertThat(routes).hasSameSizeAs(path.leaves());
        assertThat(IntStream.range(0, routes.size())
                        .mapToObj(index -> network.owner(path.leaves().get(index)) + "=" + names(routes.get(index))))
                .containsExactlyElementsOf(words(expected).toList());
    }

    @Test
    void eachLeafGetsOneCopyAndEachLinkCarriesOne() {
        assertThat(receivers()).isEqualTo("F N O P Q R");
        assertThat(Trace.of(at("A"), "tv").crossings()).hasSize(17);
        Invariants.checkAllUp(network);
        Invariants.checkCleanTeardown(network);
    }

    @Test
    void theIngressLearnsEachLeafsWholeRouteFromTheCompressedSrros() {
        assertThat(last("B", "A", MessageType.RESV).message().all(SecondaryRecordRoute.class))
                .hasSize(5);
        assertThat(at("A").leaf(at("R")).recordedRoute())
                .containsExactlyElementsOf(words("B E H I M Q R")
                        .map(name -> new LeafStatus.RecordedRouter(
                                id(name), at(name).lsp().inLabel(), Protection.NONE))
                        .toList());
    }

    private Leaf byRouterIds(String names) {
        List<Hop> hops = names.chars()
                .mapToObj(name -> Hop.strict(id(Character.toString(name))))
                .toList();
        return new Leaf(id(names.substring(names.length() - 1)), hops);
    }

    private String names(List<ExplicitHop> route) {
        return route.stream()
                .map(hop -> network.owner(((ExplicitHop.Prefix) hop).address()).toString())
                .collect(Collectors.joining());
    }
}
