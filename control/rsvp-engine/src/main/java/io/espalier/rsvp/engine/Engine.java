package io.espalier.rsvp.engine;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.forwarding.ForwardingTable;
import io.espalier.rsvp.engine.forwarding.LabelSpace;
import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.join.Joins;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.RouteWatch;
import io.espalier.rsvp.engine.reduction.RefreshReduction;
import io.espalier.rsvp.engine.replication.Replication;
import io.espalier.rsvp.engine.restart.Recovery;
import io.espalier.rsvp.engine.routing.Routing;
import io.espalier.rsvp.engine.snapshot.Passages;
import io.espalier.rsvp.engine.snapshot.Snapshots;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import io.espalier.rsvp.engine.status.BypassStatus;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspHandle;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.NeighborStatus;
import io.espalier.rsvp.engine.status.Passage;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.List;

/**
 * One router's RSVP-TE. One thread tells it what has happened, and then calls {@link #poll}, which works out what
 * follows and passes that to the {@link Host}. Times are nanoseconds on any clock that never goes back.
 */
public final class Engine {
    /** What {@link #poll} returns when there is nothing to wait for. */
    public static final long NEVER = Long.MAX_VALUE;

    /** The most timers, Paths and LSPs that one poll deals with. */
    private static final int WORK_LIMIT = 512;

    private final Node node;
    private final Neighbors neighbors;
    private final Trees trees;
    private final LabelSpace labels;
    private final ForwardingTable table;
    private final Tunnels tunnels;
    private final Joins joins;
    private final RouteWatch routeWatch;
    private final Protocol protocol;
    private final Derivation derivation;
    private boolean routesChanged;

    /** The seed decides jitter, identifiers and labels; a real router needs a new one at each start. */
    public Engine(EngineConfig config, Host host, long seed, long nowNs) {
        this(config, host, Inheritance.NONE, seed, nowNs);
    }

    /** Starts beside a forwarding table that is in use, and recovers its LSPs (RFC 3473 §9). */
    public Engine(EngineConfig config, Host host, Inheritance inheritance, long seed, long nowNs) {
        node = new Node(config.options(), host, inheritance.notes(), seed, nowNs);
        trees = new Trees(node);
        neighbors = new Neighbors(node, new RefreshReduction(node)::deliveryFor, this::reachChanged);
        labels = new LabelSpace(node);
        table = new ForwardingTable(node);
        tunnels = new Tunnels(trees, table);
        Routing routing = new Routing(node, neighbors);

        routeWatch = new RouteWatch(trees, routing, tunnels::retryLeavesThatFailedHere);
        joins = new Joins(trees, neighbors, tunnels);
        Recovery recovery = new Recovery(trees, neighbors, labels, table, inheritance.entries());
        protocol = new Protocol(trees, neighbors, routing, tunnels, recovery);
        protocol.plugIn(joins);
        derivation = new Derivation(trees, routing, new Replication(trees, labels, table));
        configure(config, nowNs);
        recovery.greetNeighbors();
    }

    /** Replaces the configuration. What it leaves unchanged is not disturbed. */
    public void configure(EngineConfig config, long nowNs) {
        node.timers().advanceTo(nowNs);
        labels.configure(config.options().labels(), config.reservedLabels());
        if (node.configure(config)) {
            reachChanged();
            trees.all().forEach(lsp -> lsp.paths().forEach(PathState::review));
            neighbors.all().forEach(neighbor -> neighbor.delivery().reconfigured());
        }
        protocol.configure(config);
        tunnels.configure(joins.configure(config.tunnels()));
    }

    /**
     * Adds a leaf to a tunnel or changes its path, at a cost that does not depend on the other leaves. The next
     * configuration replaces the tunnel's leaves with its own.
     *
     * @throws IllegalArgumentException if there is no such P2MP tunnel, or the leaf is of the other IP version
     */
    public void graft(String tunnel, Leaf leaf, long nowNs) {
        node.timers().advanceTo(nowNs);
        tunnels.graft(tunnel, leaf);
    }

    /**
     * The reverse of {@link #graft}.
     *
     * @throws IllegalArgumentException if there is no such P2MP tunnel
     */
    public void prune(String tunnel, IpAddress leaf, long nowNs) {
        node.timers().advanceTo(nowNs);
        tunnels.prune(tunnel, leaf);
    }

    /**
     * Replaces a tunnel's leaves. If one that is up gets another path, the tunnel moves as {@link #reoptimize} does.
     *
     * @throws IllegalArgumentException if there is no such tunnel
     */
    public void route(String tunnel, List<Leaf> leaves, long nowNs) {
        node.timers().advanceTo(nowNs);
        tunnels.route(tunnel, joins.withMembers(tunnel, leaves));
    }

    /**
     * Signals a tunnel again along today's routes, and moves its traffic by make-before-break.
     *
     * @throws IllegalArgumentException if there is no such tunnel
     */
    public void reoptimize(String tunnel, long nowNs) {
        node.timers().advanceTo(nowNs);
        tunnels.reoptimize(tunnel);
    }

    /** Joining and leaving by leaves, for use at this time. */
    public Joins joins(long nowNs) {
        node.timers().advanceTo(nowNs);
        return joins;
    }

    /** Takes in a datagram. One that is malformed is counted and dropped. */
    public void receive(IncomingDatagram datagram, long nowNs) {
        node.timers().advanceTo(nowNs);
        protocol.receive(datagram);
    }

    /** Tells of an interface's carrier. An interface is taken to be up until this says otherwise. */
    public void linkChanged(String interfaceName, boolean up, long nowNs) {
        node.timers().advanceTo(nowNs);
        if (node.setCarrier(interfaceName, up)) {
            reachChanged();
        }
    }

    /** Tells what BFD, or the like, has found of a neighbour. It is taken to be up until this says otherwise. */
    public void neighborChanged(String interfaceName, IpAddress address, boolean up, long nowNs) {
        node.timers().advanceTo(nowNs);
        neighbors.reported(interfaceName, address, up);
    }

    /** Whether entries that outlived a restart may still be signalled again. */
    public boolean isRecovering() {
        return node.isRecovering();
    }

    /** Tells that {@link Host#routeTo} may now give other answers. */
    public void routesChanged() {
        routesChanged = true;
    }

    /** Answers {@link Host#computeRoutes}. */
    public void routesComputed(long queryId, RouteAnswer answer, long nowNs) {
        node.timers().advanceTo(nowNs);
        node.routeQueries().answered(queryId, answer);
    }

    /** Tells that {@link Host#computeRoutes} may now give other answers. */
    public void teDatabaseChanged(long nowNs) {
        node.timers().advanceTo(nowNs);
        node.routeQueries().databaseChanged();
    }

    /** Tells that a forwarding change is in effect. */
    public void forwardingAcknowledged(long changeId) {
        table.answered(changeId, true);
    }

    /** Tells that the forwarding table had no room for a change. */
    public void forwardingRefused(long changeId) {
        table.answered(changeId, false);
    }

    /**
     * Does a bounded amount of the work that is due. Call it after each batch of inputs.
     *
     * @return when to call it again if nothing else happens: {@code nowNs} if work remains, or {@link #NEVER}
     */
    public long poll(long nowNs) {
        node.timers().advanceTo(nowNs);
        if (routesChanged) {
            routesChanged = false;
            routeWatch.routesChanged();
        }
        node.timers().expireDue(WORK_LIMIT);
        derivation.run(WORK_LIMIT);
        neighbors.flush();
        return trees.hasWork() ? nowNs : Math.max(nowNs, node.timers().nextDueNs());
    }

    /** Whether an LSP has this label. */
    public boolean usesLabel(int label) {
        return labels.isInUse(label);
    }

    public List<LspStatus> lsps(long nowNs) {
        node.timers().advanceTo(nowNs);
        return trees.all().stream().map(Snapshots::of).toList();
    }

    public List<LspHandle> lspHandles(long nowNs) {
        node.timers().advanceTo(nowNs);
        return trees.all().stream().map(Snapshots::handle).toList();
    }

    /** One for each upstream of the LSP; none if it is not here. */
    public List<Passage> passages(Passage.Identity lsp) {
        return Passages.of(trees, lsp);
    }

    /** One for each LSP of a tunnel that starts here. */
    public List<Passage> passagesInto(String tunnel) {
        return Passages.startingHere(trees, tunnel);
    }

    public List<NeighborStatus> neighbors(long nowNs) {
        node.timers().advanceTo(nowNs);
        return neighbors.status();
    }

    public List<BypassStatus> bypasses() {
        return protocol.bypasses();
    }

    public List<BandwidthStatus> bandwidth() {
        return node.links().stream()
                .map(link -> new BandwidthStatus(
                        link.name(), link.pool().capacity(), link.pool().reserved()))
                .toList();
    }

    public long count(Counter counter) {
        return node.counted(counter);
    }

    private void reachChanged() {
        neighbors.all().forEach(Neighbor::checkReach);
        List.copyOf(trees.all()).forEach(Lsp::dropLostAdjacencies);
        routesChanged = true;
    }
}
