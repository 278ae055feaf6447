package io.espalier.rsvp.engine;

import static io.espalier.rsvp.engine.config.Tunnel.Option.BRANCH_REOPTIMIZATION;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** draft-raggarwa-mpls-rsvp-te-p2mp-00 §16.3. From B the way through D becomes better than the one through C. */
class BranchReoptimizationTest extends DraftScenario {
    @BeforeEach
    void twoWaysFromBToE() {
        given("A-B-C-E-F B-D-E E-G B-H");
        wire("B", "D").setMetric(5);
    }

    @Test
    void aBranchMovesItsSubtreeWithoutTheIngress() {
        signal(tv("F G H", BRANCH_REOPTIMIZATION));
        int lspId = at("A").lsp().lspId();
        network.afterEachForwardingChange(() -> {
            assertThat(words(receivers())).contains("H").doesNotHaveDuplicates();
        });
        improve();
        assertThat(at("A").lsp().lspId()).isEqualTo(lspId);
        assertThat(sent("A", "B", MessageType.PATH)).isEmpty();
        assertThat(sent("B", "A", MessageType.PATH_ERR)).isEmpty();
        assertThat(at("A").events(LspEvent.Kind.LEAF_DOWN)).isEmpty();
        assertThat(at("A").leaf(at("F")).recordedRoute())
                .extracting(LeafStatus.RecordedRouter::address)
                .isEqualTo(ids("B D E F"));
        assertThat(at("C").lsps()).isEmpty();
        guard("");
        assertHealthy();
    }

    @Test
    void withoutPermissionTheIngressMovesTheTree() {
        signal(tv("F G H"));
        improve();
        assertThat(at("A").events(LspEvent.Kind.SWITCHED)).hasSize(1);
    }

    @Test
    void aRouterWithoutTheDraftsPassesThePermissionOn() {
        at("B").set(options -> options.drafts(false));
        signal(tv("F", BRANCH_REOPTIMIZATION));
        assertThat(last("B", "C", MessageType.PATH)
                        .get(LspAttributes.class)
                        .flags()
                        .bitNumbers())
                .containsExactly(63);
        improve();
        assertThat(at("A").events(LspEvent.Kind.SWITCHED)).hasSize(1);
    }

    @Test
    void aBetterRouteThatFailsLeavesTheSubtreeWhereItIs() {
        port("D", "E").set(port -> port.bandwidth(1));
        signal(tv("F G", BRANCH_REOPTIMIZATION).constraints(megabits(1)));
        guard("F G");
        improve();
        assertThat(copiesOn("C", "E")).isEqualTo(1);
        assertThat(sent("B", "A", MessageType.PATH_ERR)).extracting(Sent::error).contains(RsvpError.PREFERABLE_PATH);
        guard("");
        Invariants.checkCleanTeardown(network);
    }

    private void improve() {
        forgetMessages();
        wire("B", "C").setMetric(9);
        pass(10);
    }
}
