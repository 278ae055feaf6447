package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.MessageIdAck;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Counter;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** RFC 2961, and the pace of sending. */
class RefreshReductionTest extends Scenario {
    @BeforeEach
    void twoRoutersThatKnowEachOther() {
        given("A-B");
        signal(tunnel("first", 1000, "B"));
        pass(50);
        forgetMessages();
    }

    @Test
    void settledStateIsKeptBySummariesAlone() {
        signal(tv("B"));
        forgetMessages();
        pass(600);
        assertThat(network.capture()).extracting(Sent::type).containsOnly(MessageType.SREFRESH, MessageType.HELLO);
        assertHealthy();
    }

    @Test
    void aLostMessageIsSentAgainWithinASecondUnderTheSameId() {
        lose("A", MessageType.PATH);
        signal(tv("B"));
        network.drop(null);
        pass(1);
        assertThat(sent(MessageType.PATH).stream().map(path -> path.get(MessageId.class)))
                .hasSize(2)
                .containsOnly(sent(MessageType.PATH).get(0).get(MessageId.class));
        assertThat(receivers()).isEqualTo("B");
    }

    @Test
    void aLostPathTearIsSentAgain() {
        lose("A", MessageType.PATH_TEAR);
        at("A").remove("first");
        network.quiesce();
        network.drop(null);
        pass(1);
        assertThat(at("B").lsps()).isEmpty();
    }

    @Test
    void anOvertakenMessageIsIgnored() {
        signal(tv("B", Tunnel.Option.ADMIN_DOWN));
        RsvpMessage old = last("A", "B", MessageType.PATH).message();
        signal(tv("B"));
        inject("A", "B", old);
        assertThat(at("B").count(Counter.DROPPED_OUT_OF_ORDER)).isEqualTo(1);
        assertThat(last("B", "A", MessageType.RESV).has(AdminStatus.class)).isFalse();
    }

    @Test
    void aSummaryOfUnknownStateBringsTheWholeMessage() {
        network.set(options -> options.hello(Duration.ZERO));
        network.quiesce();
        at("B").start();
        pass(46);
        assertThat(sent(MessageType.ACK))
                .anyMatch(ack -> ack.get(MessageIdAck.class).nack());
        assertThat(receivers("first")).isEqualTo("B");
    }

    @Test
    void aNeighborThatTurnsItOffGetsWholeRefreshesAgain() {
        port("B", "A").set(port -> port.refreshReduction(false));
        pass(1);
        forgetMessages();
        pass(400);
        assertThat(sent(MessageType.PATH)).hasSizeGreaterThan(8);
        assertThat(network.capture())
                .noneMatch(sent -> sent.bundled() || sent.has(MessageId.class) || sent.type() == MessageType.SREFRESH);
        assertHealthy();
    }

    @Test
    void aBurstOfTreesIsBundledAndPaced() {
        port("A", "B").set(port -> port.pace(100));
        at("A").put(IntStream.range(0, 900)
                .mapToObj(index -> tunnel("t" + index, index, "B").build())
                .toArray(Tunnel[]::new));
        network.run(Duration.ofMillis(500));
        assertThat(sent(MessageType.PATH)).allMatch(Sent::bundled).hasSizeBetween(100, 600);
        assertThat(network.capture().stream()
                        .filter(sent -> sent.from() == at("A"))
                        .map(Sent::datagram)
                        .distinct()
                        .count())
                .isLessThanOrEqualTo(32 + 50 + 1);
        pass(5);
        Invariants.checkAllUp(network);
    }
}
