package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.BypassStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The router's bypass tunnels: those that are configured, and those computed for the LSPs that need one. */
final class Bypasses {
    private final Node node;
    private final Neighbors neighbors;
    private final Tunnels tunnels;
    private final Map<Name, BypassTunnel> configured = new LinkedHashMap<>();
    private final Map<BypassSpec, BypassTunnel> computed = new LinkedHashMap<>();

    private record Name(String protects, IpAddress to) {}

    Bypasses(Node node, Neighbors neighbors, Tunnels tunnels) {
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

    /** Tells whether any bypass has come or gone, or has another path. */
    boolean configure(List<Bypass> wanted) {
        Map<Name, BypassTunnel> old = new LinkedHashMap<>(configured);
        configured.clear();
        boolean changed = false;
        for (Bypass bypass : wanted) {
            Name name = new Name(bypass.protects(), bypass.tail().to());
            BypassTunnel tunnel = old.remove(name);
            tunnel = tunnel != null
                    ? tunnel
                    : open("bypass of " + name.protects() + " to " + name.to(), name.to(), bypass.constraints(), null);
            if (tunnel != null) {
                changed |= !tunnel.path().equals(bypass.tail().path());
                tunnel.configure(bypass);
                configured.put(name, tunnel);
            }
        }
        old.values().forEach(BypassTunnel::close);
        return changed || !old.isEmpty();
    }

    List<BypassTunnel> configuredFor(Link link) {
        return configured.entrySet().stream()
                .filter(each -> each.getKey().protects().equals(link.name()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Null if the router has no TE database, and had no such bypass before a restart. */
    @Nullable
    BypassTunnel computed(BypassSpec spec) {
        BypassTunnel tunnel = computed.get(spec);
        if (tunnel == null
                && (node.routeQueries().isAvailable()
                        || node.notes().inheritedKeys().contains(spec.key()))) {
            tunnel = open(
                    "bypass of " + (spec.avoidsNode() ? "" : "the link to ") + spec.nextHop() + " to "
                            + spec.mergePoint(),
                    spec.mergePoint(),
                    spec.constraints(),
                    spec);
            if (tunnel != null) {
                computed.put(spec, tunnel);
            }
        }
        if (tunnel != null) {
            tunnel.wanted();
        }
        return tunnel;
    }

    List<BypassStatus> status() {
        return Stream.concat(configured.values().stream(), computed.values().stream())
                .map(BypassTunnel::status)
                .toList();
    }

    void retry() {
        computed.values().forEach(BypassTunnel::retry);
    }

    void retire(BypassTunnel tunnel) {
        computed.remove(tunnel.spec());
        tunnel.close();
    }

    private @Nullable BypassTunnel open(String name, IpAddress to, Constraints constraints, @Nullable BypassSpec spec) {
        int tunnelId = tunnels.newTunnelId(spec == null ? name : spec.key());
        return tunnelId == Tunnels.NO_TUNNEL_ID ? null : new BypassTunnel(this, name, tunnelId, to, constraints, spec);
    }
}
