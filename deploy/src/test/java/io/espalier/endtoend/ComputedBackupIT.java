package io.espalier.endtoend;

import static io.espalier.endtoend.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.lab.network.Cable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backups that nobody configures, computed from a topology file, in a triangle whose links all have keys. */
class ComputedBackupIT {
    private static final Path NETWORK = Path.of("target/triangle.yaml").toAbsolutePath();
    private static final Path KEYS = Path.of("target/triangle-keys.yaml").toAbsolutePath();
    private static final String TOPOLOGY = """
            defaults:
              te: {topology: "%s"}
              authentication: {key-file: "%s"}
            routers:
              head:
              side:
              tail:
                receive: [{ingress: head, p2mp-id: 1, interfaces: [to-screen]}]
            hosts: [source, screen]
            links:
              - [source, head]
              - {between: [head, tail], rsvp: {key-chain: core}}
              - {between: [head, side], rsvp: {key-chain: core}}
              - {between: [side, tail], rsvp: {key-chain: core}}
              - [tail, screen]
            """.formatted(NETWORK, KEYS);

    @RegisterExtension
    static final TestLab lab = TestLab.of(TOPOLOGY);

    static {
        try {
            Files.writeString(NETWORK, TOPOLOGY);
            Files.writeString(KEYS, "core: [{id: 1, algorithm: hmac-sha-256, secret: swordfish}]");
            Files.setPosixFilePermissions(KEYS, PosixFilePermissions.fromString("rw-------"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "one-to-one"})
    void aComputedBackupCarriesTheTreeUntilTheIngressHasMovedIt(String backup) {
        lab.configure("head", """
                tunnels:
                  - {name: tv, p2mp-id: 1, protection: link, backup: %s,
                     traffic: [{interface: to-source, group: %s}], leaves: [{to: tail}]}
                """.formatted(backup, TestLab.GROUP));
        eventually(() -> assertThat(lab.lsps("head", "tv"))
                .anyMatch(lsp -> lsp.at("/leaves/0/protection").asText().equals("link")));
        Traffic traffic = lab.send("source");
        traffic.awaitAt("screen");
        Cable cable = Cable.of(lab.lab(), "head", "tail");

        cable.cut();

        eventually(() -> assertThat(lab.lsps("head", "tv")).singleElement().satisfies(lsp -> {
            assertThat(lsp.at("/leaves/0/state").asText()).isEqualTo("up");
            assertThat(lsp.at("/leaves/0/route/0/address").asText()).isEqualTo(lab.address("side"));
        }));
        traffic.awaitAt("screen");
        assertThat(traffic.at("screen").toString()).endsWith(" 0 doubled");
        cable.mend();
    }
}
