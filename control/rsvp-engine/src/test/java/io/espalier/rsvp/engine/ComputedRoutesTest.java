package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.simulator.Invariants;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the engine does with a host that computes paths. The routing table leads from B to E through C. */
class ComputedRoutesTest extends Scenario {
    private final List<RouteQuery> asked = new ArrayList<>();

    @BeforeEach
    void twoWaysFromBToE() {
        given("A-B-C-E-F B-D-G-E E-H");
    }

    @Test
    void aTransitRouterExpandsALooseHopWithTheTunnelsConstraints() {
        answerAtB(Map.of("E", "D G E"), "");
        Constraints constraints = megabits(20).withPriorities(3, 0).withAffinities(4, 0, 0);

        signal(tv("A-B-~E-F").constraints(constraints));

        assertThat(receivers()).isEqualTo("F");
        assertThat(copiesOn("D", "G")).isEqualTo(1);
        assertThat(asked).singleElement().satisfies(query -> {
            assertThat(query.constraints()).isEqualTo(constraints);
            assertThat(query.avoidRouters()).isNotEmpty().allMatch(at("A")::owns);
        });
        Invariants.checkCleanTeardown(network);
    }

    @Test
    void aLaterLeafIsComputedBesideTheRoutesOfTheEarlierOnes() {
        answerAtB(Map.of("F", "D G E F", "H", "D G E H"), "");
        signal(tv("F"));
        guard("F");

        signal(tv("F H"));

        assertThat(receivers()).isEqualTo("F H");
        assertThat(asked.get(1).targets()).isEqualTo(ids("H"));
        assertThat(asked.get(1).kept()).containsExactly(ids("D G E F"));
    }

    @Test
    void aNewLspMayUseTheBandwidthOfTheOneThatItReplaces() {
        answerAtB(Map.of("F", "D G E F"), "");
        signal(tv("F").constraints(megabits(20)));

        signal(tv("F").constraints(megabits(30)));

        assertThat(asked.get(1).booked()).isEqualTo(Map.of(ids("D G E F"), 20 * MEGABIT));
    }

    @Test
    void aTargetThatTheDatabaseLacksIsRoutedHopByHop() {
        answerAtB(Map.of(), "F");

        signal(tv("F"));

        assertThat(copiesOn("B", "C")).isEqualTo(1);
        assertThat(receivers()).isEqualTo("F");
    }

    @Test
    void aTargetThatTheConstraintsBlockIsRefused() {
        answerAtB(Map.of(), "");

        at("A").put(tv("A-B-~E-F").build());
        network.run(Duration.ofMillis(100));

        assertDown("F", RsvpError.BAD_LOOSE_NODE, "B");
    }

    @Test
    void aLeafWithoutAPathIsDownForTheGivenReasonUntilItGetsOne() {
        signal(Tunnel.builder("tv", 1).leaves(List.of(leaf("H"), new Leaf(id("F"), List.of(), "no links lead there"))));
        pass(30);

        assertDown("F", RsvpError.NO_ROUTE, "A");
        assertThat(at("A").leaf(at("F")).lastError().text()).isEqualTo("no links lead there");
        assertThat(at("B").lsp().leaves()).hasSize(1);

        guard("H");
        at("A").tell((engine, nowNs) -> engine.route("tv", List.of(leaf("H"), leaf("A-B-C-E-F")), nowNs));
        network.quiesce();

        assertThat(receivers()).isEqualTo("F H");
    }

    private void answerAtB(Map<String, String> routes, String unknown) {
        Map<IpAddress, List<IpAddress>> known = new HashMap<>();
        routes.forEach((target, hops) -> known.put(id(target), ids(hops)));
        at("B").computeRoutesWith(query -> {
            asked.add(query);
            return new RouteAnswer(known, Set.copyOf(ids(unknown)));
        });
    }
}
