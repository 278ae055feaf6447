package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A neighbour that shares no code with Espalier: Scapy, on the host called peer. */
class ForeignNeighborIT {
    @RegisterExtension
    static final TestLab lab = TestLab.of("""
            defaults:
              rsvp: {refresh: 2s}
            routers:
              bud:
                receive: [{ingress: peer, p2mp-id: 9, interfaces: [to-near]}]
              tail:
                receive: [{ingress: peer, p2mp-id: 9, interfaces: [to-far]}]
            hosts: [peer, near, far]
            links:
              - {between: [peer, bud], rsvp: true}
              - [bud, tail]
              - [bud, near]
              - [tail, far]
            """);

    @Test
    void leavesSentOneByOneWithoutAdspecOrRefreshReductionMakeAWorkingTree() {
        String label = peer("signal", lab.address("bud"), lab.address("tail")).strip();

        assertThat(lab.awaitUp("bud", "scapy", "bud", "tail").path("in-label").asText())
                .isEqualTo(label);
        peer("send", label, "50");
        List<String> numbers =
                IntStream.range(0, 50).mapToObj(i -> "%08x".formatted(i)).toList();
        eventually(() ->
                assertThat(lab.wire("tail", "far").field("udp", "udp.payload")).isEqualTo(numbers));
        assertThat(lab.wire("bud", "near").field("udp", "udp.payload")).isEqualTo(numbers);

        // Refreshes must come as whole Resv messages: neither a Bundle (12) nor a Srefresh (15) would be understood.
        eventually(() -> assertThat(lab.wire("bud", "peer").field("rsvp.msg == 2 && !icmp", "rsvp.msg"))
                .hasSizeGreaterThanOrEqualTo(6));
        assertThat(lab.wire("bud", "peer").field("rsvp.msg in {12, 15}", "rsvp.msg"))
                .isEmpty();

        peer("tear", lab.address("bud"), lab.address("tail"));
        lab.awaitNoState();
    }

    @Test
    void malformedMessagesAndPacketsAreCountedAndDropped() {
        String label = peer("signal", lab.address("tail")).strip();
        long messages = lab.counter("bud", "rsvp", "dropped-malformed");
        long packets = lab.counter("bud", "fastpath", "dropped-truncated");

        peer("garble", label);

        eventually(() -> {
            assertThat(lab.counter("bud", "rsvp", "dropped-malformed")).isEqualTo(messages + 5);
            assertThat(lab.counter("bud", "fastpath", "dropped-truncated")).isEqualTo(packets + 2);
        });
        lab.awaitUp("bud", "scapy", "tail");
        peer("send", label, "1");
        eventually(() ->
                assertThat(lab.wire("tail", "far").field("udp", "udp.payload")).containsExactly("00000000"));

        peer("tear", lab.address("tail"));
        lab.awaitNoState();
    }

    private static String peer(String... words) {
        // Debian's own Python is the one that has Debian's Scapy.
        return lab.on(
                "peer",
                Stream.concat(Stream.of("/usr/bin/python3", "src/test/python/neighbor.py"), Stream.of(words))
                        .toArray(String[]::new));
    }
}
