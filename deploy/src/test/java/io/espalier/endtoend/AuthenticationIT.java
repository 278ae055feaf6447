package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A tree over a link with HMAC-SHA-256, beside a neighbour in Python that signs with HMAC-MD5, and a customer. */
class AuthenticationIT {
    private static final String SECRET = "swordfish";
    private static final String OLD_KEY = "{id: 1, algorithm: hmac-sha-256, secret: old-" + SECRET + "}";
    private static final String NEW_KEY = "{id: 2, algorithm: hmac-sha-256, secret: new-" + SECRET + "}";
    private static final Path KEYS = writeKeys(OLD_KEY);

    @RegisterExtension
    static final TestLab lab = TestLab.of("""
            defaults:
              rsvp: {refresh: 2s, pack-leaves: true}
              authentication: {key-file: "%s"}
            routers:
              bud:
                tunnels: [{name: tv, p2mp-id: 1, traffic: [{interface: to-customer, group: %s}], leaves: %s}]
              tail:
                loopbacks: %s
                receive: [{ingress: bud, p2mp-id: 1, interfaces: [to-far]}]
            hosts: [peer, customer, far]
            links:
              - {between: [peer, bud], rsvp: {key-chain: legacy, message-limit: 20}}
              - {between: [bud, tail], mtu: 576, rsvp: {key-chain: core}}
              - [bud, customer]
              - [tail, far]
            """.formatted(
            KEYS,
            TestLab.GROUP,
            leaves().stream().map(leaf -> "{to: " + leaf + ", path: [tail]}").toList(),
            leaves()));

    @BeforeEach
    void theTreeIsUpThoughItsMessagesFillTheMtu() {
        lab.awaitUp("bud", "tv", leaves().toArray(String[]::new));
        assertThat(lab.counter("bud", "rsvp", "dropped-send-failed")).isZero();
    }

    @Test
    void whatIsUnsignedForgedReplayedOrExcessiveIsCountedAndDisturbsNoTree() {
        Traffic traffic = lab.send("customer");
        traffic.awaitAt("far");

        assertCounted("dropped-unsigned", "peer", "plain", "10.0.1.2");
        assertCounted("dropped-bad-digest", "peer", "path", "tuna", "1");
        assertCounted("dropped-no-rsvp-interface", "customer", "plain", "10.0.3.1");
        assertThat(lab.lsps("bud", "scapy")).isEmpty();

        assertCounted("authenticated", "peer", "accepted", SECRET);
        assertThat(lab.lsps("bud", "scapy")).hasSize(1);
        assertCounted("dropped-replayed", "peer", "path", SECRET, "1000");
        assertCounted("dropped-rate-limited", "peer", "flood", SECRET, "10000");

        traffic.assertWholeAt("far");
    }

    @Test
    void keysRollOverUnderTrafficAndShowNowhere() {
        Traffic traffic = lab.send("customer");
        traffic.awaitAt("far");

        writeKeys(NEW_KEY + ", " + OLD_KEY);

        for (List<String> link : List.of(List.of("bud", "tail"), List.of("tail", "bud"))) {
            eventually(() -> assertThat(
                            lab.wire(link.get(0), link.get(1)).field("rsvp.msg == 26", "rsvp.integrity.key_identifier"))
                    .anyMatch(id -> id.endsWith("02")));
        }
        writeKeys(NEW_KEY);
        long before = lab.counter("tail", "rsvp", "authenticated");
        eventually(
                () -> assertThat(lab.counter("tail", "rsvp", "authenticated")).isGreaterThan(before + 5));
        traffic.assertWholeAt("far");

        assertThat(Shell.run(new ProcessBuilder(
                        "grep", "-rlD", "skip", SECRET, lab.lab().directory().toString())))
                .as("the lab's configurations, logs, journals and shared memory")
                .matches(search -> search.status() == 1);
    }

    private static void assertCounted(String counter, String host, String... words) {
        long before = lab.counter("bud", "rsvp", counter);
        lab.on(
                host,
                Stream.concat(Stream.of("/usr/bin/python3", "-B", "src/test/python/signer.py"), Stream.of(words))
                        .toArray(String[]::new));
        eventually(() ->
                assertThat(lab.counter("bud", "rsvp", counter)).as(counter).isGreaterThan(before));
    }

    private static List<String> leaves() {
        return IntStream.rangeClosed(1, 40)
                .mapToObj(number -> "198.51.100." + number)
                .toList();
    }

    private static Path writeKeys(String core) {
        return KeyFile.write(
                "keys.yaml", "legacy: [{id: 7, algorithm: hmac-md5, secret: " + SECRET + "}]\ncore: [" + core + "]\n");
    }
}
