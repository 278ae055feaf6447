package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.TokenBucket;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspStatus;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** RFC 4875 §18, on a diamond from B to E. */
class ReMergeTest extends Scenario {
    private static final String FIRST = "A-B-C-E-F-G";
    private static final String BOTH = FIRST + " A-B-D-E-F-H";

    @BeforeEach
    void aDiamondWithATail() {
        given("A-B-C-E-F-G B-D-E-I F-H");
    }

    @Test
    void aCrossOverIsLeftAloneWithALabelForEachPreviousHop() {
        signal(tv(FIRST + " A-B-D-E-I"));
        pass(5);
        assertThat(receivers()).isEqualTo("G I");
        assertThat(at("E").lsp().upstreams())
                .extracting(LspStatus.PreviousHop::label)
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(at("E").count(Counter.RE_MERGES)).isZero();
        assertHealthy();
    }

    @Test
    void aLeafThatComesAnotherWayIsARerouteAndNoError() {
        signal(tv(FIRST, Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP));
        signal(tv("A-B-D-E-F-G", Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP));
        pass(5);
        assertThat(sent(MessageType.PATH_ERR)).isEmpty();
        assertThat(copiesOn("D", "E")).isEqualTo(1);
        assertThat(at("C").lsps()).isEmpty();
        assertHealthy();
    }

    @Test
    void aRerouteThatLeavesOtherLeavesBehindBecomesAReMerge() {
        signal(tv(FIRST + " A-B-C-E-F-H", Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP));
        signal(tv(BOTH, Tunnel.Option.REOPTIMIZE_BY_SUB_GROUP));
        pass(5);
        assertThat(receivers()).isEqualTo("G");
        assertDown("H", RsvpError.ERO_RESULTED_IN_RE_MERGE, "B");
    }

    @Test
    void thePathErrNamesTheRefusedLeafAndThreeOfTheOtherBranch() {
        String others = words(fanOut("F", 4)).map(name -> "A-B-C-E-F-" + name).collect(Collectors.joining(" "));
        signal(tv(others));
        signal(tv(others + " A-B-D-E-F-H"));
        Sent error = last("E", "D", MessageType.PATH_ERR);
        assertThat(error.error()).isEqualTo(RsvpError.RE_MERGE_DETECTED);
        assertThat(error.leaves()).isEqualTo(ids("H L1 L2 L3"));
        assertThat(last("D", "B", MessageType.PATH_ERR).leaves()).isEqualTo(error.leaves());
    }

    @Test
    void theRouterThatCausedItReportsAnExplicitRouteThatCannotBeMoved() {
        signal(tv(FIRST));
        guard("G");
        signal(tv(BOTH));
        assertDown("H", RsvpError.ERO_RESULTED_IN_RE_MERGE, "B");
        assertThat(copiesOn("E", "F")).isEqualTo(1);
    }

    @Test
    void theRouterThatCausedItMovesALooselyRoutedLeafAndTearsTheBranch() {
        wire("B", "C").setMetric(5);
        signal(tv(FIRST));
        signal(tv(FIRST + " H"));
        assertThat(receivers()).isEqualTo("G H");
        assertThat(last("B", "D", MessageType.PATH_TEAR).leaves()).isEqualTo(ids("H"));
        assertThat(sent("B", "A", MessageType.PATH_ERR)).isEmpty();
        assertThat(at("D").lsps()).isEmpty();
        pass(200);
        assertHealthy();
    }

    @Test
    void aPersistingReMergeAnswersBothPreviousHopsAndSendsOnOneCopy() {
        at("E").set(options -> options.reMerge(RsvpOptions.ReMerge.PERSIST));
        signal(tv(FIRST));
        guard("G");
        signal(tv(BOTH));
        pass(200);
        assertThat(receivers()).isEqualTo("G H");
        assertThat(List.of(copiesOn("C", "E"), copiesOn("D", "E"), copiesOn("E", "F")))
                .containsOnly(1);
        assertThat(last("E", "C", MessageType.RESV).leaves()).isEqualTo(ids("G"));
        assertThat(last("E", "D", MessageType.RESV).leaves()).isEqualTo(ids("H"));
        assertThat(sent("E", "F", MessageType.PATH).stream().flatMap(path -> path.leaves().stream()))
                .containsAll(ids("G H"));
    }

    @Test
    void theOtherPreviousHopFeedsOnceTheFirstIsPruned() {
        at("E").set(options -> options.reMerge(RsvpOptions.ReMerge.PERSIST));
        signal(tv(FIRST));
        signal(tv(BOTH));
        signal(tv("A-B-D-E-F-H"));
        assertThat(receivers()).isEqualTo("H");
        assertHealthy();
    }

    @Test
    void oneSubGroupThatSplitsAndMeetsAgainKeepsAllItsLeaves() {
        packLeaves();
        at("E").set(options -> options.reMerge(RsvpOptions.ReMerge.PERSIST));
        signal(tv(BOTH, Tunnel.Option.NOTIFY));
        assertThat(receivers()).isEqualTo("G H");
        Sent second = last("E", "F", MessageType.PATH);
        assertThat(second.sender().subGroupOriginatorId()).isEqualTo(id("E"));
        assertThat(second.get(NotifyRequest.class).notifyNode()).isEqualTo(id("E"));
        assertHealthy();
    }

    @Test
    void aPersistingReMergeRefusesAPathWhoseParametersDiffer() {
        at("E").set(options -> options.reMerge(RsvpOptions.ReMerge.PERSIST));
        signal(tv(FIRST));
        rewrite(
                "D",
                MessageType.PATH,
                sent -> sent.replacing(
                        SenderTspec.class, tspec -> new SenderTspec(TokenBucket.ofBitsPerSecond(MEGABIT, 1500))));
        signal(tv(BOTH));
        assertDown("H", RsvpError.RE_MERGE_PARAMETER_MISMATCH, "E");
        assertThat(receivers()).isEqualTo("G");
    }
}
