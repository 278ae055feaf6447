package io.espalier.rsvp.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.MessageIdList;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.SessionName;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RsvpCodecTest {
    @ParameterizedTest
    @MethodSource("io.espalier.rsvp.codec.Samples#all")
    void anObjectHasTheLayoutOfItsRfc(Samples.Sample sample) throws Exception {
        byte[] expected = Samples.bytes(sample.hex());
        ByteBuffer written = ByteBuffer.allocate(sample.object().length());

        sample.object().writeTo(written);

        assertThat(written.array()).isEqualTo(expected);
        assertThat(objectsIn(sample.hex())).containsExactly(sample.object());
    }

    @Test
    void theHeaderCarriesVersionFlagsTypeChecksumTtlAndLength() {
        RsvpMessage ack = new RsvpMessage(MessageType.ACK, RsvpPacket.REFRESH_REDUCTION_CAPABLE, 1, List.of());

        assertThat(RsvpCodec.encode(ack)).isEqualTo(Samples.bytes("110d edea 0100 0008"));
    }

    @Test
    void aChecksumThatComesToZeroIsSentAsAllOnes() throws Exception {
        RsvpMessage message = new RsvpMessage(MessageType.PATH, 0, 0, List.of(new TimeValues(0xEAE5)));

        byte[] bytes = RsvpCodec.encode(message);

        assertThat(bytes).startsWith(Samples.bytes("1001 ffff"));
        assertThat(RsvpCodec.decode(bytes)).isEqualTo(message);
    }

    @Test
    void aBundleHoldsWholeMessages() throws Exception {
        RsvpMessage refresh = RsvpMessage.of(MessageType.SREFRESH, new MessageIdList(1, List.of(2, 3)));
        Bundle bundle = new Bundle(1, 255, List.of(Samples.messageOfEveryObject(), refresh));

        byte[] bytes = RsvpCodec.encode(bundle);

        assertThat(bytes).hasSize(bundle.length()).endsWith(RsvpCodec.encode(refresh));
        assertThat(RsvpCodec.decode(bytes)).isEqualTo(bundle);
    }

    @Test
    void messagesKeptAsBytesAreSentAsTheyWouldHaveBeen() {
        RsvpMessage whole = Samples.messageOfEveryObject().withFlags(0);
        RsvpMessage rest =
                whole.withObjects(whole.objects().subList(1, whole.objects().size()));
        EncodedMessage kept =
                EncodedMessage.of(rest).startingWith(whole.objects().get(0));
        RsvpMessage sent = whole.withFlags(1);

        assertThat(kept.decode()).isEqualTo(whole);
        assertThat(RsvpCodec.encode(1, List.of(kept))).isEqualTo(RsvpCodec.encode(sent));
        assertThat(RsvpCodec.encode(1, List.of(kept, kept)))
                .isEqualTo(RsvpCodec.encode(new Bundle(1, sent.sendTtl(), List.of(sent, sent))));
    }

    @Test
    void aBufferIsDecodedFromItsPositionWhateverItsByteOrder() throws Exception {
        RsvpMessage message = Samples.messageOfEveryObject();
        ByteBuffer datagram = ByteBuffer.allocateDirect(20 + message.length()).order(ByteOrder.LITTLE_ENDIAN);
        datagram.put(20, RsvpCodec.encode(message)).position(20);

        assertThat(RsvpCodec.decode(datagram)).isEqualTo(message);
        assertThat(datagram.position()).isEqualTo(20);
    }

    @ParameterizedTest
    @CsvSource({
        "00046301, REJECT, unknown object class 99",
        "00040163, REJECT, unknown C-Type 99 of object class 1",
        "0004cf63, REJECT, unknown C-Type 99 of object class 207",
        "00048c01, IGNORE, unknown object class 140",
        "00040000, IGNORE, unknown object class 0",
        "0004cc01, FORWARD, unknown object class 204"
    })
    void anUnknownObjectIsRejectedIgnoredOrForwardedByItsClass(
            String hex, UnknownObject.Disposition disposition, String meaning) throws Exception {
        UnknownObject object = (UnknownObject) objectsIn(hex).get(0);

        assertThat(object.disposition()).isEqualTo(disposition);
        assertThat(object.error().meaning()).isEqualTo(meaning);
    }

    @Test
    void reservedBitsAreIgnored() throws Exception {
        assertThat(objectsIn("0010010d 00000001 ffff0007 0a000001"))
                .containsExactly(new Session.P2mp(1, 7, Samples.V4));
    }

    @Test
    void aNameIsReadWithoutItsPadding() throws Exception {
        SessionAttribute attribute = (SessionAttribute)
                objectsIn("0010cf07 07000404 74760000 00000000").get(0);

        assertThat(attribute.name().text()).isEqualTo("tv");
    }

    @Test
    void attributeFlagsCountFromTheMostSignificantBit() throws Exception {
        AttributeFlags flags = ((LspAttributes)
                        objectsIn("0010c501 0001000c 10000000 80000000").get(0))
                .flags();

        assertThat(flags.bitNumbers()).containsExactly(AttributeFlags.LSP_INTEGRITY_REQUIRED, 32);
        assertThat(flags.isSet(64)).isFalse();
    }

    @Test
    void anErrorIsToldInWords() {
        assertThat(new RsvpError(24, 23)).hasToString("unable to branch (24/23)");
        assertThat(new RsvpError(24, 999)).hasToString("routing problem (24/999)");
    }

    @Test
    void aValueThatDoesNotFitIsRefusedRatherThanCut() {
        RsvpMessage tooLong = RsvpMessage.of(MessageType.PATH, Collections.nCopies(8191, new S2lSubLsp(Samples.V4)));

        assertThatIllegalArgumentException().isThrownBy(() -> RsvpCodec.encode(tooLong));
        assertThatIllegalArgumentException().isThrownBy(() -> new Sender.LspTunnel(Samples.V4, 65536));
        assertThatIllegalArgumentException().isThrownBy(() -> new Sender.P2mp(Samples.V4, 1, Samples.V6, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> SessionName.of("é".repeat(128)));
    }

    private static List<RsvpObject> objectsIn(String hex) throws MalformedMessageException {
        return ((RsvpMessage) RsvpCodec.decode(Samples.pathOf(Samples.bytes(hex)))).objects();
    }
}
