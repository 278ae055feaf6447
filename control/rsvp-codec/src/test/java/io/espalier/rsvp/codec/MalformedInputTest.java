package io.espalier.rsvp.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MalformedInputTest {
    @ParameterizedTest
    @CsvSource({
        "1001 0000 ff00,                                              TRUNCATED,            0",
        "1001 0000 ff00 000c,                                         TRUNCATED,            0",
        "1001 0000 ff00 0004,                                         BAD_MESSAGE_LENGTH,   0",
        "1001 0000 ff00 0008 00040000,                                BAD_MESSAGE_LENGTH,   0",
        "2001 0000 ff00 0008,                                         BAD_VERSION,          0",
        "1001 1234 ff00 0008,                                         BAD_CHECKSUM,         0",
        "1063 0000 ff00 0008,                                         UNKNOWN_MESSAGE_TYPE, 0",
        "100c 0000 ff00 0008,                                         BAD_BUNDLE,           0",
        "100c 0000 ff00 0010 100c 0000 ff00 0008,                     BAD_BUNDLE,           8",
        "1001 0000 ff00 000c 00000501,                                BAD_OBJECT_LENGTH,    8",
        "1001 0000 ff00 0010 00040000 00040501,                       BAD_OBJECT_LENGTH,    12",
        "1001 0000 ff00 0014 000c0501 00000001 00000002,              BAD_OBJECT_LENGTH,    8",
        "1001 0000 ff00 0010 0008cf07 07070001,                       BAD_OBJECT_LENGTH,    8",
        "1001 0000 ff00 0010 00081401 01000000,                       BAD_SUBOBJECT_LENGTH, 12",
        "1001 0000 ff00 0014 000c1401 01080a00 00012100,              BAD_PREFIX_LENGTH,    12",
        "1001 0000 ff00 0010 0008c501 00010002,                       BAD_TLV_LENGTH,       12",
        "1001 0000 ff00 0010 00080d02 00000009,                       BAD_INTSERV_DATA,     8"
    })
    void aFaultIsNamedAndPlaced(String hex, DecodeError error, int offset) {
        assertThatThrownBy(() -> RsvpCodec.decode(Samples.bytes(hex)))
                .isInstanceOfSatisfying(MalformedMessageException.class, fault -> {
                    assertThat(fault.error()).isEqualTo(error);
                    assertThat(fault.offset()).isEqualTo(offset);
                });
    }

    @Property(seed = "2205", tries = 2000)
    void anyBytesAreDecodedOrRefused(@ForAll @Size(max = 64) byte[] bytes) {
        assertDecodedOrRefused(bytes);
        assertDecodedOrRefused(Samples.pathOf(bytes));
    }

    @Property(seed = "3209", tries = 20_000)
    void anyDamagedObjectIsDecodedOrRefused(@ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int changes) {
        Random random = new Random(seed);
        List<Samples.Sample> samples = Samples.all();
        byte[] object =
                Samples.bytes(samples.get(random.nextInt(samples.size())).hex());
        for (int i = 0; i < changes; i++) {
            object[random.nextInt(object.length)] = (byte) random.nextInt(random.nextBoolean() ? 256 : 16);
        }

        assertDecodedOrRefused(Samples.pathOf(object));
    }

    @ParameterizedTest
    @MethodSource("io.espalier.rsvp.codec.Samples#all")
    void anObjectOfAnyOtherLengthIsDecodedOrRefused(Samples.Sample sample) {
        for (int length = 4; length <= sample.object().length() + 8; length += 4) {
            byte[] resized = Arrays.copyOf(Samples.bytes(sample.hex()), length);
            ByteBuffer.wrap(resized).putShort((short) length);

            assertDecodedOrRefused(Samples.pathOf(resized));
        }
    }

    @Test
    @Timeout(60)
    void theLargestMessageOfTheSmallestPartsIsDecoded() throws Exception {
        List<ExplicitHop> hops = Collections.nCopies(16_380, new ExplicitHop.AutonomousSystem(1, true));
        RsvpMessage message = RsvpMessage.of(MessageType.PATH, new ExplicitRoute(hops));

        assertThat(RsvpCodec.decode(RsvpCodec.encode(message))).isEqualTo(message);
    }

    /** Whatever is accepted can be sent on with the same meaning, and takes no more room than it came in. */
    private static void assertDecodedOrRefused(byte[] bytes) {
        RsvpPacket packet;
        try {
            packet = RsvpCodec.decode(bytes);
        } catch (MalformedMessageException refusal) {
            assertThat(refusal.offset()).isBetween(0, bytes.length);
            return;
        }
        assertThat(packet.length()).isLessThanOrEqualTo(bytes.length);
        assertThat(RsvpCodec.encode(packet))
                .satisfies(again -> assertThat(RsvpCodec.decode(again)).isEqualTo(packet));
    }
}
