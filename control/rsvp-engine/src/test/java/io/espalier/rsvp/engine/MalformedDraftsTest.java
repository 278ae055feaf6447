package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.Counter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The drafts' messages, spoiled on purpose and at random. */
class MalformedDraftsTest extends DraftScenario {
    @BeforeEach
    void aTreeOfEachMode() {
        given("A-B-C-D C-E B-F");
        withoutRefreshReduction();
        at("A").put(
                        tunnel("tv", 1, "A-B-C-D E B")
                                .options(Set.of(Tunnel.Option.TREE_ERO))
                                .build(),
                        tunnel("radio", 2, "A-B-C-D E B")
                                .options(Set.of(Tunnel.Option.ASSOCIATED_P2P))
                                .build());
        network.quiesce();
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of("an empty TERO", 122, ""),
                Arguments.of("a hop of no length", 122, "01000181"),
                Arguments.of("a hop that is cut short", 122, "03140181 0aff0002"),
                Arguments.of("a hop of an unknown type", 122, "09080181 0aff0002"),
                Arguments.of("a distance that skips one", 122, "01080101 0aff0002 01080381 0aff0003"),
                Arguments.of("a hop above the root", 122, "01080281 0aff0002 01080181 0aff0003"),
                Arguments.of("a branch without a leaf", 122, "01080101 0aff0002"),
                Arguments.of("a leaf of the other IP version", 122, "03140181 fdff0000 00000000 00000000 00000002"),
                Arguments.of("a short session", 1, "0aff0001"),
                Arguments.of("a short association", 199, "f0030001"),
                Arguments.of("no association for the tunnel", 199, "f0030001 0aff0001"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void aMalformedPathIsCountedAndDropped(String fault, int classNum, String contents) {
        Sent path = sent("A", "B", MessageType.PATH).stream()
                .filter(sent -> sent.message().all(UnknownObject.class).stream()
                        .anyMatch(object -> object.classNum() == classNum))
                .findFirst()
                .orElseThrow();
        inject(
                "A",
                "B",
                path.replacing(
                        UnknownObject.class,
                        object -> object.classNum() == classNum
                                ? new UnknownObject(classNum, object.cType(), Octets.ofHex(contents.replace(" ", "")))
                                : object));
        assertThat(at("B").count(Counter.DROPPED_MALFORMED)).as(fault).isEqualTo(1);
        assertHealthy();
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2})
    void theTreesRecoverFromThousandsOfMutatedMessages(long seed) {
        wire("C", "E").setUp(false);
        network.quiesce();
        wire("C", "E").setUp(true);
        pass(2);
        List<Sent> samples = network.capture().stream()
                .filter(sent -> sent.type() != MessageType.HELLO)
                .toList();
        network.withoutRecording();
        SplittableRandom random = new SplittableRandom(seed);
        for (int count = 0; count < Integer.getInteger("mutations", 2000); count++) {
            Sent sample = samples.get(random.nextInt(samples.size()));
            byte[] bytes = mutated(sample.message(), random);
            IncomingDatagram datagram = new IncomingDatagram(
                    sample.to().portTo(sample.from()).name(),
                    sample.datagram().source(),
                    sample.datagram().destination(),
                    255,
                    ByteBuffer.wrap(bytes));
            sample.to().tell((engine, nowNs) -> engine.receive(datagram, nowNs));
            network.run(Duration.ofMillis(2));
        }
        assertThat(at("B").count(Counter.DROPPED_MALFORMED)).isPositive();
        pass(400);
        assertThat(receivers("tv")).isEqualTo("B D E");
        assertThat(receivers("radio")).isEqualTo("B D E");
    }

    /**
     * It has no checksum, so that most mutations reach the drafts' own parsers. Its refresh period is spared, since
     * state that a neighbour claims for a year would rightly stay for a year.
     */
    private static byte[] mutated(RsvpMessage message, SplittableRandom random) {
        byte[] bytes = RsvpCodec.encode(message);
        int period = RsvpPacket.HEADER_LENGTH
                + Encodable.totalLength(message.objects().stream()
                        .takeWhile(object -> !(object instanceof TimeValues))
                        .toList());
        for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
            int at = random.nextInt(RsvpPacket.HEADER_LENGTH, bytes.length);
            if (at < period || at >= period + Long.BYTES) {
                bytes[at] = (byte) (random.nextBoolean() ? bytes[at] ^ 1 << random.nextInt(8) : random.nextInt(8));
            }
        }
        bytes[2] = 0;
        bytes[3] = 0;
        return bytes;
    }
}
