package io.espalier.rsvp.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Capability;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.codec.object.RestartCap;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Holds the codec against what other implementations have sent. */
@EnabledIfEnvironmentVariable(named = "ESPALIER_CORPUS", matches = ".+", disabledReason = "ESPALIER_CORPUS is unset")
class CapturesTest {
    private static final String WRONG_CHECKSUM = "tcpdump/rsvp_cap.pcap";

    private final Path captures = Path.of(System.getenv("ESPALIER_CORPUS"), "captures");

    @Test
    void everyWellFormedMessageEncodesBackToTheSameBytes() throws Exception {
        List<byte[]> messages = new ArrayList<>();
        try (Stream<Path> files = Files.walk(captures)) {
            for (Path file : files.filter(f -> f.toString().endsWith("cap") && !f.endsWith(WRONG_CHECKSUM))
                    .toList()) {
                messages.addAll(Pcap.rsvpPayloads(file));
            }
        }

        assertThat(messages).hasSizeGreaterThanOrEqualTo(97).allSatisfy(bytes -> {
            RsvpPacket packet = RsvpCodec.decode(bytes);
            assertThat(RsvpCodec.encode(packet))
                    .asHexString()
                    .isEqualTo(HexFormat.of().withUpperCase().formatHex(bytes));
            assertThat(packet.messages().get(0).all(UnknownObject.class)).isEmpty();
        });
    }

    @Test
    void aHelloWithAWrongChecksumIsRefusedAndOtherwiseSound() throws Exception {
        byte[] hello = Pcap.rsvpPayloads(captures.resolve(WRONG_CHECKSUM)).get(0);
        assertThatThrownBy(() -> RsvpCodec.decode(hello)).hasMessage("the checksum is wrong at byte 0");

        Arrays.fill(hello, 2, 4, (byte) 0);
        RsvpMessage message = (RsvpMessage) RsvpCodec.decode(hello);

        assertThat(message.first(Hello.class)).isPresent();
        assertThat(message.first(RestartCap.class)).isPresent();
        assertThat(message.first(Capability.class)).isPresent();
        assertThat(RsvpCodec.encode(message)).endsWith(Arrays.copyOfRange(hello, 4, hello.length));
    }

    @Test
    void secondaryRoutesAgreeWithTcpdump() throws Exception {
        List<RsvpObject> objects = new ArrayList<>();
        for (byte[] bytes : Pcap.rsvpPayloads(captures.resolve("tcpdump-p2mp/rsvp_session.pcap"))) {
            objects.addAll(((RsvpMessage) RsvpCodec.decode(bytes)).objects());
        }
        String decode = Files.readString(captures.resolve("tcpdump-p2mp/rsvp_session.out"));

        List<ExplicitHop> explicit = subobjectsUnder("Secondary ERO", decode)
                .map(address -> (ExplicitHop) ExplicitHop.strict(IpAddress.parse(address)))
                .toList();
        List<RecordedHop> recorded = subobjectsUnder("Secondary RRO", decode)
                .map(CapturesTest::recordedHop)
                .toList();

        assertThat(explicit).hasSize(2);
        assertThat(objects).containsOnlyOnce(new SecondaryExplicitRoute(explicit), new SecondaryRecordRoute(recorded));
    }

    /** The address or label on each subobject line that follows an object's heading. */
    private static Stream<String> subobjectsUnder(String heading, String decode) {
        Pattern value = Pattern.compile(".*?(?:Strict, ([0-9.]+)/32.*|, ([0-9]+)$)");
        return decode.lines()
                .dropWhile(line -> !line.contains(heading))
                .skip(1)
                .takeWhile(line -> line.contains("Subobject"))
                .map(line -> value.matcher(line).replaceAll("$1$2"));
    }

    private static RecordedHop recordedHop(String text) {
        return text.contains(".")
                ? RecordedHop.address(IpAddress.parse(text))
                : RecordedHop.label(Integer.parseInt(text));
    }
}
