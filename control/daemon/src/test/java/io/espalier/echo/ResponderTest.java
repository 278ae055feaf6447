package io.espalier.echo;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Passage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The router under test is a bud: a leaf, and on the way to EAST and WEST. */
class ResponderTest {
    private static final RouterConfig CONFIG = RouterConfig.read(new SourceText("router", """
            router-id: 10.255.0.2
            interfaces:
              - {name: up, port: {kernel: eth0}, addresses: [10.0.1.2/30], rsvp: {}}
              - {name: down, port: {kernel: eth1}, addresses: [10.0.2.1/24], mtu: 1600, rsvp: {}}
            """));
    private static final IpAddress INGRESS = IpAddress.parse("10.255.0.1");
    private static final IpAddress SELF = IpAddress.parse("10.255.0.2");
    private static final IpAddress EAST = IpAddress.parse("10.255.0.3");
    private static final IpAddress WEST = IpAddress.parse("10.255.0.4");
    private static final Passage.Identity LSP = new Passage.Identity(new Session.P2mp(1, 2, INGRESS), INGRESS, 7);
    private static final Passage.Identity OTHER_LSP = new Passage.Identity(LSP.session(), INGRESS, 8);
    private static final Tlv TRACING = Mapping.toAllRouters(IpFamily.IPV4).encode();
    private static final int LABEL = 1000;
    private static final int OTHER_LABEL = 1001;
    private static final long SECOND_NS = 1_000_000_000;

    private final List<byte[]> sent = new ArrayList<>();
    private List<Passage.Way> ways = List.of(way("10.0.2.3", List.of(30), EAST), way("10.0.2.4", List.of(), WEST));
    private long nowNs;
    private final Responder responder = new Responder(
            lsp -> lsp.equals(LSP) ? List.of(new Passage(LSP, LABEL, List.of(SELF), ways)) : List.of(),
            label -> label == LABEL || label == OTHER_LABEL,
            (to, packet) -> sent.add(packet));

    @Test
    void aLeafAnswersAPingFromItsOwnAddress() {
        ProbeView.Reply reply = ask(ping(LSP), entry(LABEL, 254)).orElseThrow();

        assertThat(List.of(reply.from(), reply.code(), reply.subcode())).containsExactly(SELF, 3, 1);
        assertThat(reply.downstream()).isEmpty();
    }

    @Test
    void aTraceGetsEveryBranchWithImplicitNullWrittenOut() {
        ProbeView.Reply reply = ask(trace(LSP), entry(LABEL, 1)).orElseThrow();

        assertThat(reply.arrivedAt()).hasToString("10.0.1.2");
        assertThat(reply.downstream())
                .extracting(next -> next.address() + " " + next.labels() + " " + next.mtu())
                .containsExactly("10.0.2.3 [30] 1600", "10.0.2.4 [3] 1600");
    }

    @Test
    void aTraceIsAnsweredOnlyWhereItsTtlExpires() {
        assertThat(ask(trace(LSP), entry(LABEL, 2))).isEmpty();
    }

    @Test
    void theResponderIdentifierDecidesWhatABudIs() {
        assertThat(Stream.of(
                        new Audience(SELF, true),
                        new Audience(EAST, true),
                        new Audience(INGRESS, true),
                        new Audience(IpAddress.parse("10.0.2.1"), false),
                        new Audience(EAST, false)))
                .map(audience -> ask(trace(LSP, audience.encode()), entry(LABEL, 1))
                        .map(reply -> reply.role() + " " + reply.downstream().size())
                        .orElse("silent"))
                .containsExactly("leaf 0", "transit 1", "silent", "leaf 2", "silent");
    }

    @Test
    void aRequestThatHasGoneAstrayGetsTheCodeForHow() {
        assertThat(code(ping(OTHER_LSP), entry(LABEL, 254))).isEqualTo(4);
        assertThat(code(ping(LSP), entry(OTHER_LABEL, 254))).isEqualTo(10);
        assertThat(code(trace(LSP), entry(999, 1))).isEqualTo(11);
    }

    @Test
    void aRouterInsideATunnelTellsOfTheOuterLabel() {
        ProbeView.Reply reply =
                ask(trace(OTHER_LSP), entry(OTHER_LABEL, 1), entry(555, 1)).orElseThrow();

        assertThat(List.of(reply.code(), reply.subcode())).containsExactly(8, 2);
    }

    @Test
    void aMappingThatNamesAnotherLabelOrInterfaceIsAMismatch() {
        assertThat(code(expecting("10.0.1.2", LABEL), entry(LABEL, 1))).isEqualTo(3);
        assertThat(code(expecting("10.0.1.2", OTHER_LABEL), entry(LABEL, 1))).isEqualTo(5);
        assertThat(code(expecting("10.0.2.1", LABEL), entry(LABEL, 1))).isEqualTo(5);
    }

    @Test
    void anUnknownTlvIsSentBackUnlessItIsOptional() {
        Tlv mandatory = new Tlv(999, new byte[] {1, 2, 3});

        assertThat(code(ping(LSP, new Tlv(40_000, new byte[4])), entry(LABEL, 9)))
                .isEqualTo(3);
        assertThat(code(ping(LSP, mandatory), entry(LABEL, 9))).isEqualTo(2);
        assertThat(lastReply().tlvs()).containsExactly(Tlv.holding(Tlv.ERRORED, List.of(mandatory)));
        assertThat(code(EchoMessage.request(0, 1, 1, Instant.EPOCH, List.of()), entry(LABEL, 9)))
                .isEqualTo(1);
    }

    @Test
    void paddingAndTheTosAreAsAsked() {
        Tlv pad = new Tlv(Tlv.PAD, new byte[] {2, 9, 9, 9, 9});

        ask(ping(LSP, pad, new Tlv(Tlv.REPLY_TOS, new byte[] {0x28, 0, 0, 0})), entry(LABEL, 9));

        assertThat(lastReply().tlvs()).containsExactly(pad);
        assertThat(sent.get(0)[1]).isEqualTo((byte) 0x28);
    }

    @Test
    void repliesAreSpreadOverTheJitter() {
        Tlv jitter = new Tlv(Tlv.JITTER, ByteBuffer.allocate(4).putInt(2000).array());
        IntStream.range(0, 100).forEach(i -> receive(INGRESS, ping(LSP, jitter), entry(LABEL, 9)));

        assertThat(responder.poll(SECOND_NS)).isBetween(1, 99);
        responder.poll(2 * SECOND_NS);
        assertThat(sent).hasSize(100);
    }

    @Test
    void aFloodGetsNoMoreRepliesThanTheLimit() {
        for (; nowNs < 3 * SECOND_NS; nowNs += SECOND_NS / 2000) {
            receive(INGRESS, ping(LSP), entry(LABEL, 9));
            responder.poll(nowNs);
        }

        // The first second's worth may come at once.
        assertThat(sent).hasSizeBetween(3 * Responder.MOST_PER_SECOND, 4 * Responder.MOST_PER_SECOND);
        assertThat(responder.count(EchoCounter.DROPPED_ECHO_RATE_EXCEEDED)).isEqualTo(6000 - sent.size());
    }

    @Test
    void nothingIsSentToAGroupOrToTheLoopback() {
        Stream.of("224.0.0.1", "127.0.0.1", "0.0.0.0")
                .forEach(source -> receive(IpAddress.parse(source), ping(LSP), entry(LABEL, 9)));

        assertThat(responder.poll(nowNs)).isZero();
        assertThat(responder.count(EchoCounter.DROPPED_ECHO_MALFORMED)).isEqualTo(3);
    }

    @Test
    void theReplyOfAVeryWideBranchStillFitsAnyLink() {
        ways = IntStream.range(0, 1024)
                .mapToObj(i -> way("10.0.2.3", List.of(16 + i), EAST))
                .toList();

        assertThat(ask(trace(LSP), entry(LABEL, 1)).orElseThrow().downstream()).hasSizeGreaterThan(30);
        assertThat(sent.get(0)).hasSizeLessThanOrEqualTo(1280);
    }

    @Test
    void damagedRequestsGetWellFormedRepliesOrNone() {
        Random random = new Random(1);
        ByteBuffer good = trace(LSP, new Audience(EAST, true).encode(), new Tlv(Tlv.PAD, new byte[] {2}))
                .encode();
        for (int i = 0; i < 5000; i++, nowNs += 60 * SECOND_NS) {
            byte[] bad = good.array().clone();
            random.ints(3, 0, bad.length).forEach(at -> bad[at] = (byte) random.nextInt(byteLimit(random)));
            ByteBuffer frame = frame(INGRESS, ByteBuffer.wrap(bad, 0, bad.length - random.nextInt(8)), entry(LABEL, 1));
            responder.receive("up", i % 4 == 0 ? frame.limit(random.nextInt(frame.limit())) : frame, CONFIG, nowNs);
            if (responder.poll(nowNs) > 0) {
                assertThat(ProbeView.Reply.of(SELF, lastReply(), 0)).isPresent();
            }
        }

        assertThat(sent).hasSizeGreaterThan(1000);
    }

    /** Small numbers are the likelier to be taken for a type or a length. */
    private static int byteLimit(Random random) {
        return random.nextBoolean() ? 24 : 256;
    }

    private int code(EchoMessage request, int... stack) {
        return ask(request, stack).orElseThrow().code();
    }

    private Optional<ProbeView.Reply> ask(EchoMessage request, int... stack) {
        receive(INGRESS, request, stack);
        return responder.poll(nowNs) == 0
                ? Optional.empty()
                : ProbeView.Reply.of(lastPacket().source(), lastReply(), 0);
    }

    private void receive(IpAddress from, EchoMessage request, int... stack) {
        responder.receive("up", frame(from, request.encode(), stack), CONFIG, nowNs);
    }

    private UdpPacket lastPacket() {
        return UdpPacket.decode(ByteBuffer.wrap(sent.get(sent.size() - 1))).orElseThrow();
    }

    private EchoMessage lastReply() {
        return EchoMessage.decode(lastPacket().payload()).orElseThrow();
    }

    private static ByteBuffer frame(IpAddress from, ByteBuffer message, int... stack) {
        byte[] ip =
                new UdpPacket(from, 5000, IpAddress.parse("127.0.0.1"), EchoMessage.PORT, message).encode(1, 0, true);
        ByteBuffer frame =
                ByteBuffer.allocate(14 + 4 * stack.length + ip.length).position(14);
        for (int i = 0; i < stack.length; i++) {
            frame.putInt(stack[i] | (i == stack.length - 1 ? Arrival.BOTTOM : 0));
        }
        return frame.put(ip).flip();
    }

    private static int entry(int label, int ttl) {
        return label << Arrival.LABEL_SHIFT | ttl;
    }

    private static EchoMessage ping(Passage.Identity lsp, Tlv... more) {
        return request(EchoMessage.VALIDATE_FEC, lsp, Stream.of(more));
    }

    private static EchoMessage trace(Passage.Identity lsp, Tlv... more) {
        return request(EchoMessage.ONLY_IF_TTL_EXPIRED, lsp, Stream.concat(Stream.of(TRACING), Stream.of(more)));
    }

    private static EchoMessage expecting(String address, int label) {
        return ping(
                LSP, new Mapping(1500, 0, new LinkEnd(SELF, IpAddress.parse(address), 0), 0, List.of(label)).encode());
    }

    private static EchoMessage request(int flags, Passage.Identity lsp, Stream<Tlv> more) {
        Tlv fec = Tlv.holding(Tlv.TARGET_FEC_STACK, List.of(Fec.encode(lsp)));
        return EchoMessage.request(
                flags, 1, 1, Instant.EPOCH, Stream.concat(Stream.of(fec), more).toList());
    }

    private static Passage.Way way(String nextHop, List<Integer> labels, IpAddress leaf) {
        return new Passage.Way(new Copy("down", IpAddress.parse(nextHop), labels), List.of(leaf));
    }
}
