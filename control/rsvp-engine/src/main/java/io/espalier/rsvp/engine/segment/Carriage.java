package io.espalier.rsvp.engine.segment;

import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;

/** What segments need of their router. */
final class Carriage {
    /** Far above the numbers that operators give to unnumbered links. */
    private static final int FIRST_INTERFACE_ID = 0x4000_0000;

    private final Node node;
    private final Neighbors neighbors;
    private final Tunnels tunnels;
    private int interfaces;

    Carriage(Node node, Neighbors neighbors, Tunnels tunnels) {
        this.node = node;
        this.neighbors = neighbors;
        this.tunnels = tunnels;
    }

    Node node() {
        return node;
    }

    Neighbors neighbors() {
        return neighbors;
    }

    Tunnels tunnels() {
        return tunnels;
    }

    UnnumberedInterface newInterface() {
        return new UnnumberedInterface(node.routerAddress(IpFamily.IPV4), FIRST_INTERFACE_ID + interfaces++);
    }
}
