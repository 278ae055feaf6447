package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A Path of 24 leaves that fits the first link and not the second (RFC 4875 §5.2.3 and §10.2). */
class FragmentationTest extends Scenario {
    private String leaves;

    @BeforeEach
    void aNarrowLinkAfterB() {
        given("A-B-C");
        leaves = fanOut("C", 24);
        wire("B", "C").set(port -> port.mtu(420));
        packLeaves();
        signal(tv(leaves).constraints(megabits(1)));
    }

    @Test
    void aTransitSplitsAPathIntoSubGroupsOfItsOwnThatEachFit() {
        Sender.P2mp original = last("A", "B", MessageType.PATH).sender();
        List<Sent> parts = sent("B", "C", MessageType.PATH);
        assertThat(parts).hasSizeGreaterThan(1).allSatisfy(part -> {
            assertThat(part.message().length() + 24).isLessThanOrEqualTo(420);
            assertThat(part.sender())
                    .isEqualTo(new Sender.P2mp(
                            id("A"), original.lspId(), id("B"), part.sender().subGroupId()));
        });
        assertThat(parts).extracting(part -> part.sender().subGroupId()).doesNotHaveDuplicates();
        assertThat(parts.stream().flatMap(part -> part.leaves().stream())).containsExactlyElementsOf(ids(leaves));
        assertThat(parts.stream()
                        .map(part -> part.without(
                                MessageId.class,
                                SenderTemplate.class,
                                ExplicitRoute.class,
                                SecondaryExplicitRoute.class,
                                S2lSubLsp.class))
                        .distinct())
                .hasSize(1);
        assertThat(copiesOn("B", "C")).isEqualTo(1);
        assertHealthy();
    }

    @Test
    void resvsAreSplitToFitAndGoUpstreamUnderTheOriginalSubGroup() {
        assertThat(sent("C", "B", MessageType.RESV))
                .allMatch(resv -> resv.message().length() + 20 <= 420);
        assertThat(sent("B", "A", MessageType.RESV))
                .extracting(Sent::sender)
                .containsOnly(last("A", "B", MessageType.PATH).sender());
        assertThat(sent("C", "B", MessageType.RESV).stream()
                        .map(resv -> resv.get(Label.class))
                        .distinct())
                .hasSize(1);
        pass(400);
        assertHealthy();
    }

    @Test
    void aPathErrGoesUpstreamUnderTheOriginalSubGroup() {
        wire("C", "L24").setUp(false);
        network.quiesce();
        assertThat(last("C", "B", MessageType.PATH_ERR).sender().subGroupOriginatorId())
                .isEqualTo(id("B"));
        assertThat(last("B", "A", MessageType.PATH_ERR).sender())
                .isEqualTo(last("A", "B", MessageType.PATH).sender());
        assertDown("L24", RsvpError.NO_ROUTE, "C");
    }

    @Test
    void resvErrsAndPathTearsGoDownstreamUnderTheNewSubGroups() {
        Set<Sender.P2mp> groups =
                sent("B", "C", MessageType.PATH).stream().map(Sent::sender).collect(Collectors.toSet());
        port("A", "B").set(port -> port.bandwidth(0));
        network.quiesce();
        assertThat(sent("B", "C", MessageType.RESV_ERR))
                .extracting(Sent::sender)
                .hasSameElementsAs(groups);
        assertThat(sent("B", "C", MessageType.PATH_TEAR))
                .extracting(Sent::sender)
                .containsExactlyInAnyOrderElementsOf(groups);
        assertThat(at("L24").events(LspEvent.Kind.NOTIFIED)).hasSize(1);
    }

    @Test
    void subGroupsAreCombinedAfterAPruneAndTheOldOneStaysUntilTheNewIsAnswered() {
        guard("L1 L24");
        forgetMessages();
        lose("C", MessageType.RESV);
        signal(tv("L1 L24").constraints(megabits(1)));
        pass(0.2);
        assertThat(sent("B", "C", MessageType.PATH))
                .anyMatch(path -> path.leaves().size() == 2);
        assertThat(sent("B", "C", MessageType.PATH_TEAR))
                .noneMatch(tear ->
                        tear.leaves().contains(id("L1")) || tear.leaves().contains(id("L24")));
        network.drop(null);
        pass(5);
        assertThat(sent("B", "C", MessageType.PATH_TEAR))
                .anyMatch(tear ->
                        tear.leaves().contains(id("L1")) || tear.leaves().contains(id("L24")));
        Invariants.checkAllUp(network);
    }

    @Test
    void aNeighborThatNeedsItGetsEachLeafInAMessageOfItsOwn() {
        port("B", "C").set(port -> port.singleLeaf(true));
        network.quiesce();
        forgetMessages();
        signal(tunnel("other", 2, "L1 L2 L3"));
        assertThat(sent("B", "C", MessageType.PATH))
                .extracting(Sent::leaves)
                .containsExactly(ids("L1"), ids("L2"), ids("L3"));
        assertHealthy();
    }
}
