package io.espalier.rsvp.engine.ingress;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.forwarding.ForwardingTable;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Every tunnel that starts at this router. */
public final class Tunnels {
    /** What {@link #newTunnelId} gives when all are in use. */
    public static final int NO_TUNNEL_ID = -1;

    private static final int LSP_IDS = 0xFFFF;
    private static final int OWN_TUNNEL_IDS = 0xFFFF - Tunnel.MAX_POINT_TO_POINT_ID;

    private final Trees trees;
    private final ForwardingTable table;
    private final Map<String, HeadTunnel> configured = new LinkedHashMap<>();
    private final BitSet ownTunnelIds = new BitSet();
    private int lastLspId;

    /** LSP IDs start at random, so that after a restart new LSPs are not taken for the ones that neighbours still hold. */
    public Tunnels(Trees trees, ForwardingTable table) {
        this.trees = trees;
        this.table = table;
        this.lastLspId = trees.node().random().nextInt(LSP_IDS);
    }

    public void configure(List<Tunnel> tunnels) {
        Map<String, Blueprint> blueprints = new HashMap<>();
        tunnels.forEach(tunnel -> blueprints.put(tunnel.name(), blueprintOf(tunnel)));
        configured.entrySet().removeIf(entry -> {
            Blueprint wanted = blueprints.get(entry.getKey());
            boolean gone =
                    wanted == null || !wanted.isSameTunnelAs(entry.getValue().blueprint());
            if (gone) {
                entry.getValue().close();
            }
            return gone;
        });
        for (Tunnel tunnel : tunnels) {
            Blueprint blueprint = requireNonNull(blueprints.get(tunnel.name()));
            configured
                    .computeIfAbsent(
                            tunnel.name(),
                            name -> new HeadTunnel(this, blueprint, table.slot(new ForwardingKey.Head(name)), () -> {}))
                    .update(blueprint, tunnel.leaves());
        }
    }

    /** A Tunnel ID for the engine's own use. It follows from the purpose, and so tends to be the same after a restart. */
    public int newTunnelId(String purpose) {
        int free = ownTunnelIds.nextClearBit(Math.floorMod(purpose.hashCode(), OWN_TUNNEL_IDS));
        free = free < OWN_TUNNEL_IDS ? free : ownTunnelIds.nextClearBit(0);
        if (free >= OWN_TUNNEL_IDS) {
            return NO_TUNNEL_ID;
        }
        ownTunnelIds.set(free);
        return Tunnel.MAX_POINT_TO_POINT_ID + 1 + free;
    }

    public void releaseTunnelId(int tunnelId) {
        ownTunnelIds.clear(tunnelId - Tunnel.MAX_POINT_TO_POINT_ID - 1);
    }

    /** Describes a point-to-point tunnel for the engine's own use. */
    public Blueprint blueprint(
            String name, IpAddress to, int tunnelId, Constraints constraints, List<RsvpObject> extras) {
        IpAddress sender = trees.node().routerAddress(to.family());
        return new Blueprint(
                name, new Session.LspTunnel(to, tunnelId, sender), sender, constraints, Set.of(), List.copyOf(extras));
    }

    /** Starts a tunnel that the engine itself uses, and that takes no traffic from the host. */
    public HeadTunnel open(Blueprint blueprint, Runnable onChange) {
        return new HeadTunnel(this, blueprint, null, onChange);
    }

    public void graft(String name, Leaf leaf) {
        HeadTunnel tunnel = tree(name);
        if (tunnel.blueprint().sender().family() != leaf.to().family()) {
            throw new IllegalArgumentException("leaf " + leaf.to() + " is not of the IP version of tunnel " + name);
        }
        tunnel.graft(leaf);
    }

    public void prune(String name, IpAddress leaf) {
        tree(name).prune(leaf);
    }

    public void route(String name, List<Leaf> leaves) {
        HeadTunnel tunnel = named(name);
        tunnel.update(tunnel.blueprint(), leaves);
    }

    public void reoptimize(String name) {
        named(name).reoptimize();
    }

    /** A link or a route has come: leaves that failed for the lack of one need not wait. */
    public void retryLeavesThatFailedHere() {
        configured.values().forEach(HeadTunnel::retryLeavesThatFailedHere);
    }

    Trees trees() {
        return trees;
    }

    /** Some routers mix up two tunnels of one sender that have the same LSP ID, so all draw from one sequence. */
    LspId newLspId(Blueprint blueprint) {
        LspId id;
        do {
            lastLspId = lastLspId % LSP_IDS + 1;
            id = new LspId(blueprint.session(), blueprint.sender(), lastLspId, blueprint.signalling());
        } while (trees.find(id) != null);
        return id;
    }

    /** The LSP that carried the tunnel's traffic before a restart, if there was one, or else a new one. */
    LspId firstLspId(Blueprint blueprint) {
        LspId former = trees.node()
                .notes()
                .read(noteKey(blueprint), note -> PathSubject.of(note).lsp());
        boolean fits = former != null
                && former.session().equals(blueprint.session())
                && former.sender().equals(blueprint.sender());
        return former != null && fits && trees.find(former) == null ? former : newLspId(blueprint);
    }

    void remember(Blueprint blueprint, LspId active) {
        trees.node().notes().write(noteKey(blueprint), active.naming());
    }

    void forget(Blueprint blueprint) {
        trees.node().notes().erase(noteKey(blueprint));
    }

    private static String noteKey(Blueprint blueprint) {
        return "tunnel/" + blueprint.name();
    }

    private Blueprint blueprintOf(Tunnel tunnel) {
        HeadTunnel running = configured.get(tunnel.name());
        IpFamily withoutLeaves =
                running == null ? IpFamily.IPV4 : running.blueprint().sender().family();
        IpFamily family = tunnel.family().orElse(withoutLeaves);
        return Blueprint.of(tunnel, trees.node().routerAddress(family));
    }

    private HeadTunnel tree(String name) {
        HeadTunnel tunnel = named(name);
        if (tunnel.blueprint().session() instanceof Session.LspTunnel) {
            throw new IllegalArgumentException("tunnel " + name + " is point-to-point, and keeps its one leaf");
        }
        return tunnel;
    }

    private HeadTunnel named(String name) {
        HeadTunnel tunnel = configured.get(name);
        if (tunnel == null) {
            throw new IllegalArgumentException("there is no tunnel " + name);
        }
        return tunnel;
    }
}
