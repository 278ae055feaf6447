package io.espalier.rsvp.engine.segment;

import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import java.util.HashSet;
import java.util.Set;

/** What segments need of their router. */
final class Carriage {
    /** Far above the numbers that operators give to unnumbered links. */
    private static final int FIRST_INTERFACE_ID = 0x4000_0000;

    private final Node node;
    private final Neighbors neighbors;
    private final Tunnels tunnels;
    private final Set<Integer> interfaceIds = new HashSet<>();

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

    /** A name that follows from the Tunnel ID, and so tends to be the same after a restart. */
    UnnumberedInterface newInterface(int tunnelId) {
        int id = FIRST_INTERFACE_ID + (tunnelId << Byte.SIZE);
        while (!interfaceIds.add(id)) {
            id++;
        }
        return new UnnumberedInterface(node.routerAddress(IpFamily.IPV4), id);
    }

    void release(UnnumberedInterface name) {
        interfaceIds.remove(name.interfaceId());
    }
}
