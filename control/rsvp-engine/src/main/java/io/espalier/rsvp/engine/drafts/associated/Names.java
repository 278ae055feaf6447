package io.espalier.rsvp.engine.drafts.associated;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The sessions and LSP IDs of the point-to-point LSPs that start at this router. */
final class Names {
    private static final int LSP_IDS = 0xFFFF;

    private final Node node;
    private final Tunnels tunnels;
    private final Map<TreeId, Integer> tunnelIds = new HashMap<>();
    private final Map<Integer, Holder> holders = new HashMap<>();
    private final Set<LspId> inUse = new HashSet<>();
    private Set<Integer> configured = Set.of();
    private int lastLspId;

    /** The tree that has a Tunnel ID, and how many of its LSPs do. */
    private static final class Holder {
        final TreeId tree;
        int lsps;

        Holder(TreeId tree) {
            this.tree = tree;
        }
    }

    Names(Node node, Tunnels tunnels) {
        this.node = node;
        this.tunnels = tunnels;
        this.lastLspId = node.random().nextInt(LSP_IDS);
    }

    /** Keeps clear of the Tunnel IDs of this router's own point-to-point tunnels. */
    void configure(List<Tunnel> all) {
        configured = all.stream()
                .filter(Tunnel::pointToPoint)
                .map(tunnel -> (int) tunnel.id())
                .collect(Collectors.toSet());
    }

    /**
     * A new name, to be released later. Its Tunnel ID is the tree's P2MP ID if that is free here, since an egress
     * that knows nothing of trees has only that to tell them apart. Null if none is free.
     */
    @Nullable
    LspId create(TreeId tree, IpAddress leaf) {
        Integer tunnelId = tunnelIds.get(tree);
        if (tunnelId == null) {
            int id = (int) tree.id();
            boolean free = id <= Tunnel.MAX_POINT_TO_POINT_ID && !holders.containsKey(id) && !configured.contains(id);
            tunnelId = free ? id : tunnels.newTunnelId(tree.toString());
            if (tunnelId == Tunnels.NO_TUNNEL_ID) {
                return null;
            }
            tunnelIds.put(tree, tunnelId);
            holders.put(tunnelId, new Holder(tree));
        }
        IpAddress self = node.routerAddress(leaf.family());
        LspId name;
        do {
            lastLspId = lastLspId % LSP_IDS + 1;
            name = new LspId(new Session.LspTunnel(leaf, tunnelId, self), self, lastLspId);
        } while (!inUse.add(name));
        requireNonNull(holders.get(tunnelId)).lsps++;
        return name;
    }

    boolean isOwn(LspId name) {
        return inUse.contains(name);
    }

    void release(LspId name) {
        if (!inUse.remove(name)) {
            return;
        }
        int tunnelId = ((Session.LspTunnel) name.session()).tunnelId();
        Holder holder = requireNonNull(holders.get(tunnelId));
        if (--holder.lsps == 0) {
            holders.remove(tunnelId);
            tunnelIds.remove(holder.tree);
            if (tunnelId > Tunnel.MAX_POINT_TO_POINT_ID) {
                tunnels.releaseTunnelId(tunnelId);
            }
        }
    }
}
