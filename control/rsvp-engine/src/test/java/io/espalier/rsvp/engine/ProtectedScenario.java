package io.espalier.rsvp.engine;

import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.status.Protection;
import org.junit.jupiter.api.BeforeEach;

/** A tree from A that branches at C to D and E. B can go round C, or round the link to it, through X. */
abstract class ProtectedScenario extends Scenario {
    static final String LEAVES = "A-B-C-D A-B-C-E";

    @BeforeEach
    void aWayRoundC() {
        given("A-B-C-D C-E B-X-C X-D X-E");
        network.withBfd();
    }

    /** Signals the tree with protection, and waits for its backups. */
    void protect(String leaves, boolean computed, Tunnel.Option... options) {
        if (computed) {
            network.withTeDatabase();
        } else {
            bypasses("C:B-X-C C:B-X-D C:B-X-E");
        }
        signal(tv(leaves, options).constraints(megabits(1)));
        pass(2);
    }

    static Tunnel.Option[] options(boolean node, boolean oneToOne) {
        Tunnel.Option protection = node ? Tunnel.Option.NODE_PROTECTION : Tunnel.Option.LINK_PROTECTION;
        return oneToOne ? new Tunnel.Option[] {protection, Tunnel.Option.ONE_TO_ONE} : new Tunnel.Option[] {protection};
    }

    /** Kills C, or cuts the link to it. */
    void fail(boolean node) {
        if (node) {
            at("C").fail();
        } else {
            wire("B", "C").setUp(false);
        }
    }

    /** What the ingress knows of B's protection on the way to a leaf. */
    Protection seenAtIngress(String leaf) {
        return tvAt("A").leaves().stream()
                .filter(status -> status.to().equals(id(leaf)))
                .findFirst()
                .orElseThrow()
                .recordedRoute()
                .get(0)
                .protection();
    }
}
