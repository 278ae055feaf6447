package io.espalier.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.engine.config.Tunnel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignallingReaderTest {
    @ParameterizedTest
    @CsvSource({
        "'signalling: tree-ero', TREE_ERO",
        "'signalling: Associated-P2P, integrity: false', ASSOCIATED_P2P",
        "'signalling: rfc4875, branch-reoptimization: true', BRANCH_REOPTIMIZATION"
    })
    void eachKindBecomesAnOptionOfTheTunnel(String keys, Tunnel.Option option) {
        assertThat(read(true, "p2mp-id: 65535, " + keys).options()).containsExactly(option);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            false | p2mp-id: 1, signalling: tree-ero                         | signalling: this is pre-standard
            false | p2mp-id: 1, branch-reoptimization: true                  | branch-reoptimization: this is pre-standard
            true  | tunnel-id: 1, signalling: tree-ero                       | signalling: this is for trees
            true  | p2mp-id: 65536, signalling: associated-p2p               | p2mp-id: this signalling has no room
            true  | p2mp-id: 1, signalling: tree-ero, integrity: true        | integrity: this signalling cannot
            true  | p2mp-id: 1, signalling: tree-ero, reoptimize: sub-group  | reoptimize: this signalling allows only
            true  | p2mp-id: 1, signalling: tero                             | one of rfc4875, tree-ero, associated-p2p
            """)
    void whatCannotBeSignalledIsRefusedWithItsLine(boolean drafts, String keys, String message) {
        assertThatThrownBy(() -> read(drafts, keys)).hasMessageContainingAll("router.yaml:4", message);
    }

    private static Tunnel read(boolean drafts, String keys) {
        String text = """
                router-id: 10.255.0.1
                rsvp: {drafts: %s}
                interfaces: [{name: core0, port: {kernel: eth1}, addresses: [10.0.1.1/30], rsvp: {}}]
                tunnels: [{name: tv, leaves: [10.255.0.2], %s}]
                """.formatted(drafts, keys);
        return RouterConfig.read(new SourceText("router.yaml", text))
                .tunnels()
                .get(0)
                .tunnel();
    }
}
