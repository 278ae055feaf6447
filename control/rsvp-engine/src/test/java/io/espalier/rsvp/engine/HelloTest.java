package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.NeighborStatus;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Neighbours that fail, fall silent, or lose their state (RFC 3209 §5, RFC 3473 §9.3). */
class HelloTest extends Scenario {
    @BeforeEach
    void aTreeOnALine() {
        given("A-B-C");
        signal(tv("A-B-C"));
        pass(3);
    }

    @ParameterizedTest
    @CsvSource({"C, B", "B, C", "B, A", "A, B"})
    void aFlapThatOnlyOneEndSeesIsMendedWithinSeconds(String flapping, String other) {
        port(flapping, other).setCarrier(false);
        pass(1.5);
        port(flapping, other).setCarrier(true);
        pass(2.5);
        assertThat(receivers()).isEqualTo("C");
        long restarts = at(other).count(Counter.NEIGHBOR_RESTARTS);
        pass(200);
        assertThat(at(other).count(Counter.NEIGHBOR_RESTARTS)).isEqualTo(restarts);
        assertHealthy();
    }

    @Test
    void aNeighborThatStartsAfreshIsToldEverythingWithinAnInterval() {
        at("B").start();
        pass(1.2);
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void aSilentNeighborWithoutGracefulRestartIsDownAfterFourIntervals() {
        at("C").set(options -> options.restartTime(Duration.ZERO));
        pass(2);
        at("C").stop();
        pass(3.4);
        assertThat(at("A").leaf(at("C")).state()).isEqualTo(LeafStatus.State.UP);
        pass(2);
        assertDown("C", RsvpError.BAD_STRICT_NODE, "B");
        at("C").start();
        pass(5);
        assertThat(receivers()).isEqualTo("C");
    }

    @Test
    void aNeighborThatMayBeRestartingIsWaitedForThoughItsStateWouldTimeOut() {
        network.set(options -> options.refresh(Duration.ofSeconds(1)));
        pass(3);
        at("B").stop();
        pass(30);
        assertThat(receivers()).isEqualTo("C");
        assertThat(at("A").engine().neighbors(network.nowNs()))
                .extracting(NeighborStatus::state)
                .containsExactly(NeighborStatus.State.RESTARTING);
        assertThat(last("A", "B", MessageType.HELLO).get(Hello.class).destinationInstance())
                .isZero();
        pass(6);
        assertThat(at("C").lsps()).isEmpty();
    }

    @Test
    void aNeighborThatNeverSendsHellosIsNeverGivenUp() {
        given("A-B");
        lose("B", MessageType.HELLO);
        signal(tv("B"));
        guard("B");
        pass(300);
        assertThat(receivers()).isEqualTo("B");
    }

    @Test
    void aHelloBetweenRouterAddressesIsAnsweredFromOneAndTellsOfARestart() {
        given("A-B");
        network.drop(sent -> sent.type() == MessageType.HELLO);
        signal(tv("B"));
        helloFromRouterAddress(7);
        Sent answer = last("A", "B", MessageType.HELLO);
        assertThat(List.of(answer.datagram().source(), answer.datagram().destination()))
                .isEqualTo(ids("A B"));
        assertThat(answer.get(Hello.class).destinationInstance()).isEqualTo(7);
        forgetMessages();
        helloFromRouterAddress(8);
        assertThat(sent("A", "B", MessageType.PATH)).hasSize(1);
    }

    @Test
    void aNeighborThatBfdReportsDownIsGivenUpAtOnce() {
        IpAddress far = port("C", "B").address();
        at("B").tell((engine, nowNs) -> engine.neighborChanged(port("B", "C").name(), far, false, nowNs));
        pass(100);
        assertDown("C", RsvpError.BAD_STRICT_NODE, "B");
        at("B").tell((engine, nowNs) -> engine.neighborChanged(port("B", "C").name(), far, true, nowNs));
        pass(13);
        assertThat(receivers()).isEqualTo("C");
    }

    private void helloFromRouterAddress(int instance) {
        ByteBuffer hello =
                ByteBuffer.wrap(RsvpCodec.encode(RsvpMessage.of(MessageType.HELLO, new Hello(false, instance, 0))));
        at("A").tell((engine, nowNs) ->
                engine.receive(new IncomingDatagram("eth0", id("B"), id("A"), 255, hello), nowNs));
        network.quiesce();
    }
}
