package io.espalier.rsvp.engine.reroute;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.admission.BandwidthPool;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.ingress.Blueprint;
import io.espalier.rsvp.engine.ingress.HeadTunnel;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.BypassStatus;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A point-to-point LSP to a merge point, and the hop that repaired LSPs take in place of the failed one. */
final class BypassTunnel extends Timer implements Adjacency {
    private static final int LABEL_BYTES = 4;
    private static final long UPKEEP_NS = Duration.ofSeconds(5).toNanos();
    private static final int UPKEEPS_UNTIL_IDLE = 6;

    private final Bypasses all;
    private final Node node;
    private final String name;
    private final int tunnelId;
    private final IpAddress to;
    private final HeadTunnel tunnel;
    private final @Nullable BypassSpec spec;
    private final ComputedRoutes computed;
    private final Set<Guard> guards = new LinkedHashSet<>();
    private final Set<Branch> repaired = new LinkedHashSet<>();
    /** Nothing is refused in a repair; bandwidth is promised beforehand, from {@link #guarantees}. */
    private final BandwidthPool inRepair = new BandwidthPool(RsvpInterface.UNLIMITED);

    private final BandwidthPool guarantees;
    private List<Hop> path = List.of();
    private List<Copy> copies = List.of();
    private List<RecordedRoutes.Stop> stops = List.of();
    private IpAddress farEnd;
    private int pathMtu;
    private int idleUpkeeps;

    /** @param spec null if the bypass is configured, and waits for {@link #configure} */
    BypassTunnel(
            Bypasses all, String name, int tunnelId, IpAddress to, Constraints constraints, @Nullable BypassSpec spec) {
        this.all = all;
        this.node = all.node();
        this.name = name;
        this.tunnelId = tunnelId;
        this.to = to;
        this.farEnd = to;
        this.spec = spec;
        this.guarantees = new BandwidthPool(constraints.bandwidth());
        this.computed = new ComputedRoutes(node, this::routeComputed);
        this.tunnel = all.tunnels().open(blueprint(constraints), this::changed);
        if (spec != null) {
            List<ExplicitHop> former = node.notes()
                    .read(
                            noteKey(),
                            note -> Parts.require(note, ExplicitRoute.class).hops());
            Leaf along = former == null ? null : Blueprint.leafAlong(former);
            if (along != null) {
                follow(along.path(), spec);
            }
            expire();
        }
    }

    /** Null if it is configured. */
    @Nullable
    BypassSpec spec() {
        return spec;
    }

    IpAddress to() {
        return to;
    }

    List<Hop> path() {
        return path;
    }

    BandwidthPool guarantees() {
        return guarantees;
    }

    void configure(Bypass bypass) {
        path = bypass.tail().path();
        guarantees.resize(bypass.constraints().bandwidth());
        tunnel.update(blueprint(bypass.constraints()), List.of(bypass.tail()));
    }

    /** Whether it has been tried, and has no route or was refused. */
    boolean hasFailed() {
        return !isUp() && (path.isEmpty() ? !computed.isPending() : tunnel.failure(to) != null);
    }

    BypassStatus status() {
        LeafStatus.State unready = hasFailed() ? LeafStatus.State.DOWN : LeafStatus.State.PENDING;
        return new BypassStatus(
                name,
                to,
                spec != null,
                isUp() ? LeafStatus.State.UP : unready,
                isUp() ? stops.stream().map(RecordedRoutes.Stop::address).toList() : List.of(),
                guards.size(),
                repaired.size(),
                isUp() ? null : SubLsp.failure(tunnel.failure(to)));
    }

    boolean endsAt(RecordedRoutes.Stop router) {
        return router.has(to) || router.has(farEnd);
    }

    boolean passes(RecordedRoutes.Stop router) {
        return stops.stream().anyMatch(stop -> router.has(stop.address()));
    }

    boolean leavesBy(Link link) {
        return copies.stream().anyMatch(copy -> copy.interfaceName().equals(link.name()));
    }

    Set<Guard> guards() {
        return guards;
    }

    Set<Branch> repaired() {
        return repaired;
    }

    void wanted() {
        idleUpkeeps = 0;
    }

    /** Asks for another route, unless this one works. */
    void retry() {
        if (spec != null && (path.isEmpty() || tunnel.failure(to) != null)) {
            computed.doubt();
            Set<IpAddress> nextHop = Set.of(spec.nextHop());
            computed.ask(RouteQuery.around(
                    to, spec.constraints(), spec.hopLimit(), spec.avoidsNode() ? nextHop : Set.of(), nextHop));
        }
    }

    void close() {
        node.timers().cancel(this);
        tunnel.close();
        all.tunnels().releaseTunnelId(tunnelId);
        if (spec != null) {
            node.notes().erase(noteKey());
        }
        take(List.of());
    }

    @Override
    protected void expire() {
        idleUpkeeps = guards.isEmpty() && repaired.isEmpty() ? idleUpkeeps + 1 : 0;
        if (idleUpkeeps > UPKEEPS_UNTIL_IDLE) {
            all.retire(this);
        } else {
            retry();
            node.timers().set(this, UPKEEP_NS);
        }
    }

    @Override
    public Neighbor neighbor() {
        return all.neighbors().at(null, farEnd);
    }

    @Override
    public boolean isUp() {
        return !copies.isEmpty();
    }

    @Override
    public RsvpHop hop(int logicalInterfaceHandle) {
        return new RsvpHop(neighbor().localAddress(), logicalInterfaceHandle);
    }

    @Override
    public RecordedHop recorded() {
        return RecordedHop.address(neighbor().localAddress());
    }

    @Override
    public int mtu() {
        return pathMtu - LABEL_BYTES;
    }

    @Override
    public BandwidthPool pool() {
        return inRepair;
    }

    @Override
    public boolean suits(SessionAttribute.Affinities affinities) {
        return true;
    }

    @Override
    public boolean isSingleLeaf() {
        return false;
    }

    /** RFC 4090 §6.1.1: an ingress must use another of its addresses than the one that it signalled the LSP with. */
    @Override
    public IpAddress backupSender(IpAddress sender) {
        return node.addressOtherThan(sender);
    }

    @Override
    public List<Copy> copies(IpAddress answeredFrom, int label) {
        return copies.stream().map(copy -> copy.above(label)).toList();
    }

    private void routeComputed() {
        List<IpAddress> route = computed.to(to);
        if (route != null && spec != null && isSet()) {
            follow(route.stream().map(Hop::strict).toList(), spec);
        }
        guards.forEach(Guard::touch);
    }

    private void follow(List<Hop> hops, BypassSpec purpose) {
        path = hops;
        Leaf tail = new Leaf(to, hops);
        tunnel.update(blueprint(purpose.constraints()), List.of(tail));
        node.notes()
                .write(
                        noteKey(),
                        List.of(new ExplicitRoute(Blueprint.routeTo(tail).subList(0, hops.size()))));
    }

    private void changed() {
        SubLsp working = tunnel.working(to);
        if (working != null) {
            pathMtu = working.pathMtu();
            stops = RecordedRoutes.stops(working.reached().recorded());
            farEnd = repaired.isEmpty()
                    ? RecordedRoutes.lastRouter(working.reached().recorded(), to)
                    : farEnd;
        }
        take(working == null ? List.of() : tunnel.copies());
    }

    private void take(List<Copy> newCopies) {
        boolean differs = !newCopies.equals(copies);
        copies = newCopies;
        guards.forEach(Guard::touch);
        for (Branch branch : differs ? List.copyOf(repaired) : List.<Branch>of()) {
            branch.lsp().dropLostAdjacencies();
            branch.lsp().touch();
        }
    }

    private Blueprint blueprint(Constraints constraints) {
        return all.tunnels().blueprint(name, to, tunnelId, constraints, List.of());
    }

    private String noteKey() {
        return requireNonNull(spec).key();
    }
}
