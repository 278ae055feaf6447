package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.Engine;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.LspStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** A simulated router: a real engine with its configuration and forwarding table. It starts when the network next runs. */
public final class Router {
    private static final LabelRange FEW_LABELS = new LabelRange(16, 16_383);

    private final Network network;
    private final Agenda agenda;
    private final String name;
    private final int number;
    private final List<Port> ports = new ArrayList<>();
    private final RsvpOptions.Builder options = RsvpOptions.builder().labels(FEW_LABELS);
    private final Map<String, Tunnel> tunnels = new LinkedHashMap<>();
    private final ForwardingPlane forwarding = new ForwardingPlane();
    private final List<LspEvent> events = new ArrayList<>();
    private final Journal journal = new Journal();
    private List<Segment> segments = List.of();
    private List<Bypass> bypasses = List.of();
    private Engine engine;
    private Consumer<IncomingDatagram> script;
    private Function<RouteQuery, RouteAnswer> computer;
    private boolean running = true;
    private boolean routing = true;
    private long pollAtNs = Engine.NEVER;
    private long installNs = Duration.ofMillis(1).toNanos() / 10;

    Router(Network network, String name, int number) {
        this.network = network;
        this.agenda = network.agenda();
        this.name = name;
        this.number = number;
    }

    public IpAddress id() {
        return id(IpFamily.IPV4);
    }

    public IpAddress id(IpFamily family) {
        return family == IpFamily.IPV4 ? IpAddress.ipv4(0x0AFF0000 | number) : IpAddress.ipv6(0xFDFFL << 48, number);
    }

    public List<Port> ports() {
        return ports;
    }

    /** The first port on a wire that the other router is on too. */
    public Port portTo(Router other) {
        return ports.stream()
                .filter(port -> port.wire().ports().stream().anyMatch(far -> far.router() == other))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(this + " has no wire to " + other));
    }

    public Engine engine() {
        return engine;
    }

    public ForwardingPlane forwarding() {
        return forwarding;
    }

    public List<LspEvent> events() {
        return events;
    }

    public List<LspEvent> events(LspEvent.Kind kind) {
        return events.stream().filter(event -> event.kind() == kind).toList();
    }

    public List<LspStatus> lsps() {
        return engine.lsps(agenda.nowNs());
    }

    /** The only LSP here. */
    public LspStatus lsp() {
        List<LspStatus> lsps = lsps();
        if (lsps.size() != 1) {
            throw new AssertionError(this + " should have one LSP, but has " + lsps);
        }
        return lsps.get(0);
    }

    /** A leaf of the oldest LSP that has it. */
    public LeafStatus leaf(Router leaf) {
        return lsps().stream()
                .flatMap(lsp -> lsp.leaves().stream())
                .filter(status -> leaf.owns(status.to()))
                .findFirst()
                .orElseThrow(() -> new AssertionError(this + " knows of no leaf " + leaf));
    }

    public long count(Counter counter) {
        return engine.count(counter);
    }

    public Collection<Tunnel> tunnels() {
        return tunnels.values();
    }

    public RsvpOptions options() {
        return options.build();
    }

    public Router set(Consumer<RsvpOptions.Builder> change) {
        change.accept(options);
        reconfigure();
        return this;
    }

    /** Adds tunnels, or replaces those of the same names. */
    public void put(Tunnel... wanted) {
        Arrays.stream(wanted).forEach(tunnel -> tunnels.put(tunnel.name(), tunnel));
        reconfigure();
    }

    public void remove(String tunnel) {
        tunnels.remove(tunnel);
        reconfigure();
    }

    public void setSegments(Segment... wanted) {
        segments = List.of(wanted);
        reconfigure();
    }

    /** Gives the router a TE database, which answers after a millisecond. */
    public void computeRoutesWith(Function<RouteQuery, RouteAnswer> answers) {
        computer = answers;
    }

    public void setBypasses(Bypass... wanted) {
        bypasses = List.of(wanted);
        reconfigure();
    }

    /** The notes that a new control process would find. */
    public Map<String, Octets> notes() {
        return journal.read(agenda.nowNs());
    }

    public void wipeJournal() {
        journal.wipe();
    }

    /** Calls the engine directly, with the time. */
    public void tell(BiConsumer<Engine, Long> call) {
        call.accept(engine, agenda.nowNs());
        wake();
    }

    /** How long the forwarding table takes to make a change and answer it. Set it while no change is under way. */
    public void setInstallTime(Duration time) {
        installNs = time.toNanos();
    }

    /** Stops the control process. The router goes on forwarding. */
    public void stop() {
        journal.interrupt(agenda.nowNs());
        running = false;
        engine = null;
        pollAtNs = Engine.NEVER;
    }

    /** Kills the whole router. Its neighbours keep their carrier, and routes go round it. */
    public void fail() {
        stop();
        routing = false;
        forwarding.clear();
        network.topologyChanged();
        network.lifeChanged(this);
    }

    /** Starts afresh, with an empty forwarding table. */
    public void start() {
        stop();
        forwarding.clear();
        running = true;
        if (!routing) {
            routing = true;
            network.topologyChanged();
            network.lifeChanged(this);
        }
        network.startSoon(this);
    }

    /** Starts a new control process beside the forwarding table and the journal that the last one left. */
    public void restart() {
        stop();
        running = true;
        network.startSoon(this);
    }

    public boolean isRunning() {
        return engine != null;
    }

    public boolean owns(IpAddress address) {
        return network.igp().owner(address) == this;
    }

    @Override
    public String toString() {
        return name;
    }

    boolean isRouting() {
        return routing;
    }

    void script(Consumer<IncomingDatagram> receiver) {
        stop();
        script = receiver;
    }

    void boot() {
        if (running && engine == null) {
            engine = new Engine(
                    config(),
                    new SimulatedHost(),
                    new Inheritance(forwarding.readBack(), notes()),
                    network.random().nextLong(),
                    agenda.nowNs());
            ports.forEach(this::carrierChanged);
            ports.forEach(this::detectFailures);
            wake();
        }
    }

    void reconfigure() {
        if (engine != null) {
            tell((running, nowNs) -> running.configure(config(), nowNs));
        }
    }

    void carrierChanged(Port port) {
        if (engine != null) {
            tell((running, nowNs) -> running.linkChanged(port.name(), port.hasCarrier(), nowNs));
        }
    }

    /** Whether the forwarding table knows that a next hop has failed. */
    boolean knowsDown(Port own, Port far) {
        return !own.hasCarrier() || (network.hasBfd() && !far.router().isRouting());
    }

    void detectFailures(Port port) {
        if (engine == null || !network.hasBfd()) {
            return;
        }
        for (Port far : port.wire().ports()) {
            for (IpAddress address : List.of(
                    far.address(), far.address(IpFamily.IPV6), far.router().id())) {
                tell((running, nowNs) -> running.neighborChanged(
                        port.name(), address, far.router().isRouting(), nowNs));
            }
        }
    }

    void routesChanged() {
        if (engine != null) {
            engine.routesChanged();
            wake();
        }
    }

    void receive(IncomingDatagram datagram) {
        if (engine != null) {
            engine.receive(datagram, agenda.nowNs());
            wake();
        } else if (script != null) {
            script.accept(datagram);
        }
    }

    Port port(String interfaceName) {
        return ports.get(Integer.parseInt(interfaceName, "eth".length(), interfaceName.length(), 10));
    }

    Optional<Route> routeTo(IpAddress destination) {
        Router owner = network.igp().owner(destination);
        Port next = owner == null ? null : network.igp().next(this, owner);
        if (next == null) {
            return Optional.empty();
        }
        Port own = next.wire().ports().stream()
                .filter(port -> port.router() == this)
                .findFirst()
                .orElseThrow();
        return Optional.of(new Route(own.name(), next.address(destination.family())));
    }

    private EngineConfig config() {
        return EngineConfig.builder(id())
                .otherAddresses(List.of(id(IpFamily.IPV6)))
                .options(options.build())
                .interfaces(ports.stream().map(Port::config).toList())
                .tunnels(List.copyOf(tunnels.values()))
                .segments(segments)
                .bypasses(bypasses)
                .build();
    }

    private void wake() {
        pollAt(agenda.nowNs());
    }

    private void pollAt(long atNs) {
        if (atNs < pollAtNs) {
            pollAtNs = atNs;
            agenda.at(atNs, () -> {
                if (pollAtNs == atNs && engine != null) {
                    pollAtNs = Engine.NEVER;
                    pollAt(engine.poll(agenda.nowNs()));
                }
            });
        }
    }

    private final class SimulatedHost implements Host {
        @Override
        public Optional<Route> routeTo(IpAddress destination) {
            return Router.this.routeTo(destination);
        }

        @Override
        public boolean computesRoutes() {
            return computer != null;
        }

        @Override
        public void computeRoutes(long id, RouteQuery query) {
            Engine asker = engine;
            agenda.after(Duration.ofMillis(1).toNanos(), () -> {
                if (engine != null && engine == asker) {
                    tell((running, nowNs) -> running.routesComputed(id, computer.apply(query), nowNs));
                }
            });
        }

        @Override
        public void send(OutgoingDatagram datagram) {
            network.send(Router.this, datagram);
        }

        @Override
        public void program(ForwardingChange change) {
            // The engine that asks is still being made if this comes from its constructor.
            agenda.after(0, () -> answer(engine, change));
        }

        private void answer(Engine asker, ForwardingChange change) {
            agenda.after(installNs, () -> {
                if (engine != null && engine == asker) {
                    if (forwarding.apply(change)) {
                        engine.forwardingAcknowledged(change.id());
                    } else {
                        engine.forwardingRefused(change.id());
                    }
                    network.forwardingChanged();
                    wake();
                }
            });
        }

        @Override
        public void remember(String key, Octets note) {
            journal.write(agenda.nowNs(), key, note);
        }

        @Override
        public void report(LspEvent event) {
            if (network.isRecording()) {
                events.add(event);
            }
        }
    }
}
