package io.espalier.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.address.IpAddress;
import io.espalier.config.AuthenticationConfig;
import io.espalier.journal.Event;
import io.espalier.rsvp.codec.Bundle;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
    private static final String OLD = "{id: 1, algorithm: hmac-md5, secret: swordfish%s}";
    private static final String NEW = "{id: 2, algorithm: hmac-sha-256, secret-hex: 00ff10%s}";
    private static final String KEYS = chain(OLD.formatted(""));
    private static final RsvpMessage TEAR =
            RsvpMessage.of(MessageType.PATH_TEAR, new RsvpHop(IpAddress.parse("10.0.1.1"), 7));

    @TempDir
    Path directory;

    private Peer a;
    private Peer b;

    /** The expected bytes are from Python's hmac, over the layout of RFC 2747 §2.1. */
    @ParameterizedTest
    @CsvSource({
        "hmac-md5, 1005f242ff0000380024040180000000000000016b36ec8000000001"
                + "0d99ee0a1fbd880fc226a0d91d4af0cf000c03010a00010100000007",
        "hmac-sha-256, 100591abff0000480034040180000000000000016b36ec8000000001"
                + "f4b63c41341e57869046da6aa6d28b580c77ce13d746f4e8ec5a1cc40bd25fdd000c03010a00010100000007"
    })
    void aSignedMessageIsAsTheRfcLaysItOut(String algorithm, String hex) {
        given(KEYS.replace("hmac-md5", algorithm), "");

        assertThat(HexFormat.of().formatHex(a.send(TEAR, b).get(0).payload().array()))
                .isEqualTo(hex);
    }

    @Test
    void afterAHandshakeTheEngineGetsEachMessageAsItWasSent() {
        given(KEYS, "");

        b.hear(a.send(TEAR, b), a);
        assertThat(b.received).isEmpty();
        assertThat(b.guard.count(GuardCounter.HANDSHAKES)).isEqualTo(1);
        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).containsExactly(TEAR);
    }

    @Test
    void noChangedBitGetsThrough() {
        acquainted(KEYS, "");
        OutgoingDatagram signed = a.send(TEAR, b).get(0);

        for (int bit = 0; bit < 8 * signed.payload().limit(); bit++) {
            byte[] changed = signed.payload().array().clone();
            changed[bit / 8] ^= (byte) (1 << bit % 8);
            // The checksum is outside the digest, and means nothing beside it.
            if (bit / 16 != 1) {
                b.hear(signed.withPayload(ByteBuffer.wrap(changed)));
            }
        }

        assertThat(b.received).isEmpty();
        assertThat(b.sent).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            swordfish | tuna         | key-chain: core | DROPPED_BAD_DIGEST
            hmac-md5  | hmac-sha-256 | key-chain: core | DROPPED_BAD_DIGEST
            id: 1     | id: 9        | key-chain: core | DROPPED_UNKNOWN_KEY
            id: 1     | id: 1        | pace: 1         | DROPPED_UNSIGNED
            """)
    void aWrongKeyOrNoneIsCountedAndReportedOnce(String right, String wrong, String rsvp, GuardCounter counter) {
        given(KEYS, "");
        a = new Peer(directory, 1, KEYS.replace(right, wrong), "", rsvp);

        b.hear(a.send(TEAR, b), a);
        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).isEmpty();
        assertThat(b.guard.count(counter)).isEqualTo(2);
        assertThat(b.events).extracting(Event::kind).containsExactly("message-refused");
    }

    @Test
    void messagesMayOvertakeWithinTheWindowButNoneCountsTwice() {
        acquainted(KEYS, "window: 3");
        List<OutgoingDatagram> sent =
                IntStream.range(0, 4).mapToObj(n -> a.send(TEAR, b).get(0)).toList();

        IntStream.of(3, 2, 3, 1, 0, 1).mapToObj(sent::get).forEach(b::hear);

        assertThat(b.received).hasSize(3);
        assertThat(b.guard.count(GuardCounter.DROPPED_REPLAYED)).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"handshake: true", "handshake: false"})
    void aReplayFailsAfterTheReceiverHasRestarted(String handshake) {
        acquainted(KEYS, handshake);
        List<OutgoingDatagram> recorded = a.send(TEAR, b);
        b.hear(recorded, a);
        b.guard.tend(0);

        b.restart();
        b.hear(recorded, a);
        b.hear(recorded, a);
        assertThat(b.received).hasSize(1);

        b.hear(a.send(TEAR, b), a);
        assertThat(b.received).hasSize(2);
    }

    @Test
    void aRecordedResponseAnswersNoLaterChallenge() {
        given(KEYS, "");
        a.send(TEAR, b).forEach(b::hear);
        b.takeSent().forEach(a::hear);
        List<OutgoingDatagram> recorded = new ArrayList<>(a.takeSent());
        recorded.addAll(a.send(TEAR, b));

        b.restart();
        recorded.forEach(b::hear);
        recorded.forEach(b::hear);

        assertThat(b.received).isEmpty();
    }

    @Test
    void aSenderThatRestartsWithItsClockSetBackIsStillHeard() {
        acquainted(KEYS, "handshake: false");

        a.now = a.now.minusSeconds(3600);
        a.restart();
        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).hasSize(1);
    }

    @Test
    void aSenderThatHasLostCountIsHeardAgainAfterAHandshake() throws IOException {
        acquainted(KEYS, "");

        Files.delete(a.directory.resolve("sequences.json"));
        a.now = a.now.minusSeconds(3600);
        a.restart();
        b.hear(a.send(TEAR, b), a);
        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).hasSize(1);
    }

    @Test
    void keysRollOverByTheirTimesThoughTheClocksDiffer() {
        acquainted(
                chain(
                        OLD.formatted(", end: 2027-01-01T00:03:00Z"),
                        NEW.formatted(", start: 2027-01-01T00:01:00Z, send-from: 2027-01-01T00:02:00Z")),
                "handshake: false");
        b.now = b.now.minusSeconds(30);
        Set<Long> ids = new LinkedHashSet<>();

        for (int step = 0; step < 24; step++) {
            a.now = a.now.plusSeconds(10);
            b.now = b.now.plusSeconds(10);
            List<OutgoingDatagram> sent = a.send(TEAR, b);
            ids.add(RawMessage.in(sent.get(0).payload()).get(0).keyId());
            b.hear(sent, a);
        }
        assertThat(ids).containsExactly(1L, 2L);
        assertThat(b.received).hasSize(24);

        a.now = a.now.minusSeconds(240);
        b.hear(a.send(TEAR, b), a);
        assertThat(b.guard.count(GuardCounter.DROPPED_UNKNOWN_KEY)).isEqualTo(1);
    }

    @Test
    void theLastKeyOutlivesItsEndAndThatIsReported() {
        acquainted(chain(OLD.formatted(", end: 2026-01-01T00:00:00Z")), "");

        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).hasSize(1);
        assertThat(b.guard.problems()).singleElement().asString().contains("the last one stays in use");
    }

    @Test
    void anEditedFileIsTakenUpAndABrokenOneLeavesTheKeysAsTheyWere() {
        acquainted(KEYS, "handshake: false");

        a.writeKeys(chain(NEW.formatted(""), OLD.formatted("")));
        b.writeKeys(chain(NEW.formatted("")));
        b.guard.tend(0);
        b.writeKeys("core: [");
        b.guard.tend(0);
        a.guard.tend(0);
        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).hasSize(1);
        assertThat(b.guard.problems()).hasSize(1);
    }

    @Test
    void withoutItsKeysAnInterfaceIsClosed() {
        given("other: [" + OLD.formatted("") + "]", "");

        assertThat(a.send(TEAR, b)).isEmpty();
        assertThat(a.guard.count(GuardCounter.DROPPED_NO_KEY)).isEqualTo(1);
        assertThat(a.guard.problems()).singleElement().asString().contains("there is no key chain 'core'");
    }

    @Test
    void eachMessageOfABundleIsSignedAndNoDatagramGrowsByMoreThanOneSignature() {
        acquainted(chain(NEW.formatted("")), "");
        Bundle bundle = new Bundle(1, 255, Collections.nCopies(30, TEAR));

        List<OutgoingDatagram> sent = a.send(bundle, b);
        b.hear(sent, a);

        assertThat(b.received).isEqualTo(bundle.messages());
        assertThat(sent)
                .allMatch(datagram ->
                        datagram.payload().limit() <= bundle.length() + AuthenticationConfig.OVERHEAD_BYTES);
    }

    @Test
    void aDistantRouterWithAChainOfItsOwnCannotBeImitatedWithALinksKey() {
        String keys = KEYS + "\nfar: [{id: 1, algorithm: hmac-md5, secret: marlin}]";
        acquainted(keys, "routers: [{prefix: 10.255.0.0/24, key-chain: far}]");
        Peer imitator = new Peer(directory, 3, keys, "", "key-chain: core");
        RsvpMessage join = RsvpMessage.of(MessageType.JOIN);
        OutgoingDatagram routed =
                new OutgoingDatagram(null, a.id(), b.id(), 255, false, ByteBuffer.wrap(RsvpCodec.encode(join)));

        b.hear(imitator.send(routed), imitator);
        assertThat(b.guard.count(GuardCounter.DROPPED_BAD_DIGEST)).isEqualTo(1);
        b.hear(a.send(routed), a);
        b.hear(a.send(routed), a);

        assertThat(b.received).containsExactly(join);
    }

    @Test
    void anInterfaceWithoutKeysPassesOverASignature() {
        given(KEYS, "");
        b = new Peer(directory, 2, KEYS, "", "");

        b.hear(a.send(TEAR, b), a);

        assertThat(b.received).containsExactly(TEAR);
    }

    @Test
    void aNeighborOverItsLimitLosesOnlyItsOwnMessagesAndNoHellos() {
        a = new Peer(directory, 1, KEYS, "", "");
        b = new Peer(directory, 2, KEYS, "", "message-limit: 10");
        Peer other = new Peer(directory, 3, KEYS, "", "");

        b.hear(a.send(new Bundle(0, 255, Collections.nCopies(25, TEAR)), b), a);
        b.hear(a.send(RsvpMessage.of(MessageType.HELLO), b), a);
        b.hear(other.send(RsvpMessage.of(MessageType.ACK), b), other);
        assertThat(b.received).hasSize(12);
        assertThat(b.guard.count(GuardCounter.DROPPED_RATE_LIMITED)).isEqualTo(15);

        b.nowNs += Duration.ofMillis(500).toNanos();
        b.hear(a.send(new Bundle(0, 255, Collections.nCopies(25, TEAR)), b), a);
        assertThat(b.received).hasSize(17);
    }

    @Test
    void addressesFromOffTheLinkShareOneLimit() {
        a = new Peer(directory, 1, KEYS, "", "");
        b = new Peer(directory, 2, KEYS, "", "message-limit: 10");

        IntStream.range(1, 100)
                .forEach(n -> b.hear(
                        a.send(RsvpMessage.of(MessageType.PATH, new RsvpHop(IpAddress.parse("192.0.2." + n), 0)), b),
                        a));

        assertThat(b.received).hasSize(10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "core: [{id: 1, algorithm: swordfish, secret: hmac-md5}]",
                "core: [{id: swordfish, algorithm: hmac-md5, secret: x}]",
                "core: [{id: 1, algorithm: hmac-md5, secret swordfish}]",
                "core: [{id: 1, algorithm: hmac-md5, secret: *swordfish}]",
                "core: [{id: 1, algorithm: hmac-md5, secret: \"swordfish}]",
                "core: [{id: 1, algorithm: hmac-md5, secret-hex: swordfish}]",
                "core: [{id: 1, algorithm: hmac-md5, secret: x, end: swordfish}]",
                "core: [{swordfish: 1, swordfish: 2}]",
                "core: swordfish",
                "swordfish: 1",
                "swordfish"
            })
    void aComplaintAboutTheKeyFileNamesItsLineAndNeverItsText(String keys) {
        given("\n" + keys, "");

        assertThatThrownBy(() -> KeyFile.check(a.config()))
                .hasMessageContaining("keys.yaml:2: ")
                .hasMessageNotContaining("sword")
                .hasNoCause();
        assertThat(a.events.toString()).contains("key-problem").doesNotContain("sword");
    }

    @Test
    void aKeyFileThatOthersMayReadIsRefused() throws IOException {
        given(KEYS, "");
        Files.setPosixFilePermissions(a.directory.resolve("keys.yaml"), PosixFilePermissions.fromString("rw-r-----"));

        assertThatThrownBy(() -> KeyFile.check(a.config())).hasMessageContaining("chmod 600");
    }

    private static String chain(String... keys) {
        return "core: " + List.of(keys);
    }

    private void given(String keys, String authentication) {
        a = new Peer(directory, 1, keys, authentication, "key-chain: core");
        b = new Peer(directory, 2, keys, authentication, "key-chain: core");
    }

    private void acquainted(String keys, String authentication) {
        given(keys, authentication);
        b.hear(a.send(TEAR, b), a);
        b.received.clear();
    }
}
