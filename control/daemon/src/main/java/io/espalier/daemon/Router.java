package io.espalier.daemon;

import io.espalier.address.IpAddress;
import io.espalier.api.RouterDirectories;
import io.espalier.bindings.socket.KernelException;
import io.espalier.computation.PathComputation;
import io.espalier.computation.Signalling;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.echo.ReplySockets;
import io.espalier.echo.Responder;
import io.espalier.forwarding.Forwarding;
import io.espalier.guard.Guard;
import io.espalier.journal.Event;
import io.espalier.journal.Journal;
import io.espalier.kernel.Kernel;
import io.espalier.listeners.Listeners;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.Engine;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.NeighborStatus;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.FastPathClient;
import io.espalier.shm.event.Event.Disconnected;
import io.espalier.shm.event.Event.EchoRequest;
import io.espalier.shm.event.Event.PortStatus;
import io.espalier.transport.RsvpTransport;
import io.espalier.view.Events;
import io.espalier.view.JoinView;
import io.espalier.view.RouterParts;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The engine and the parts around it, and what each tells the others. For the control agent's thread alone. */
final class Router implements AutoCloseable {
    private static final long TEND_INTERVAL_NS = Duration.ofSeconds(1).toNanos();
    // Shared memory wakes nobody, so it is looked at: often while answers are due, and seldom otherwise.
    private static final long BUSY_LOOK_NS = Duration.ofNanos(500_000).toNanos();
    private static final long IDLE_LOOK_NS = Duration.ofMillis(50).toNanos();

    private final long startNs = System.nanoTime();
    private final Wiring wiring = new Wiring();
    private final FastPathClient fastPath;
    private final Consumer<Event> events;
    private final Kernel kernel;
    private final RsvpTransport transport;
    private final Forwarding forwarding;
    private final ExecutorService stateWriter =
            Executors.newSingleThreadExecutor(work -> new Thread(work, "state-files"));
    private final Guard guard;
    private final PathComputation paths;
    private final Journal journal;
    private final ReplySockets echoSockets = new ReplySockets();
    private final Responder echoes;
    private final Listeners listeners;
    private final CompletableFuture<List<String>> started = new CompletableFuture<>();
    private final Carriers carriers = new Carriers();

    private RouterConfig config;
    /** An empty one stands in until the fast path's table has been read back and the ports are open. */
    private Engine engine;

    private Inheritance inheritance;
    private Set<String> hostInterfaces = Set.of();
    private boolean linksInDoubt = true;
    private boolean routesChanged;
    private long nowNs;
    private long nextTendNs;
    private long engineDueNs;

    /** @param previous the configuration that a fast path which is already running may hold */
    Router(
            RouterConfig previous,
            RouterConfig config,
            RouterDirectories directories,
            FastPathClient fastPath,
            Journal journal)
            throws KernelException {
        this.config = config;
        this.fastPath = fastPath;
        this.journal = journal;
        this.events = journal::record;
        kernel = new Kernel(config, wiring);
        transport = new RsvpTransport(kernel, journal::record);
        forwarding = new Forwarding(fastPath::send, kernel.neighbours(), previous, config, wiring);
        guard = new Guard(config, directories.sequenceNumbers(), wiring, InstantSource.system(), stateWriter, events);
        paths = new PathComputation(config, directories, stateWriter, wiring, events);
        inheritance = new Inheritance(Map.of(), forwarding.recall(journal.notes()));
        engine = new Engine(EngineConfig.builder(config.routerId()).build(), wiring, 0, nowNs);
        // The engine is replaced once the inheritance is known, so each call looks it up afresh.
        echoes = new Responder(lsp -> engine.passages(lsp), label -> engine.usesLabel(label), echoSockets::send);
        listeners = new Listeners(kernel.links(), forwarding, this::wish);
    }

    /** The sockets to wake for. */
    List<Integer> fds() {
        return Stream.of(List.of(kernel.fd()), transport.fds(), listeners.fds())
                .flatMap(List::stream)
                .toList();
    }

    /** Completes when a fast path first holds the configuration, with a sentence for each part that it refused. */
    CompletableFuture<List<String>> started() {
        return started;
    }

    RouterParts parts() {
        return new RouterParts(
                config, engine, paths, guard, listeners, forwarding, kernel, transport, echoes, fastPath, nowNs);
    }

    /** Reads the clock for the work that follows. */
    void tick() {
        nowNs = System.nanoTime() - startNs;
    }

    /** Does a bounded amount of each kind of work, and returns how much there was. */
    int work() throws KernelException {
        int work = fastPath.poll(event -> {
            Events.of(event).ifPresent(events);
            forwarding.onEvent(event, nowNs);
            if (event instanceof EchoRequest echo) {
                echoes.receive(echo.port(), echo.frame(), config, nowNs);
            }
            if (event instanceof Disconnected) {
                hostInterfaces = Set.of();
                carriers.fastPathEnded(nowNs);
            }
            linksInDoubt |= event instanceof Disconnected || event instanceof PortStatus;
        });
        work += kernel.poll() + echoes.poll(nowNs);
        if (linksInDoubt || carriers.isInDoubt()) {
            tellLinks();
        }
        if (routesChanged && !carriers.isInDoubt()) {
            routesChanged = false;
            engine.routesChanged();
        }
        work += transport.poll(datagram -> guard.receive(datagram, nowNs));
        if (nowNs >= nextTendNs) {
            nextTendNs = nowNs + TEND_INTERVAL_NS;
            transport.tend(nowNs);
            guard.tend(nowNs);
            forwarding.tend(nowNs);
            forwarding.bfd().watch(this::neighborsWithState, nowNs);
        }
        work += listeners.poll(nowNs);
        work += started.isDone() ? paths.poll(nowNs, engine::bandwidth) : 0;
        engineDueNs = engine.poll(nowNs);
        return work + forwarding.flush();
    }

    /** How long the thread may sleep, unless a socket wakes it. */
    long quietNs() {
        return Math.max(
                0,
                Math.min(
                        Math.min(engineDueNs, listeners.dueNs()) - nowNs,
                        forwarding.isBusy() || paths.isBusy() ? BUSY_LOOK_NS : IDLE_LOOK_NS));
    }

    /**
     * Tries all that a new configuration could be refused for. Follow it with {@link #configure}, of this one or the old.
     *
     * @return why it cannot be applied, if it cannot
     */
    CompletableFuture<Optional<String>> prepare(RouterConfig next) {
        if (!started.isDone()) {
            return CompletableFuture.completedFuture(
                    Optional.of("the router has not started yet; try again once 'espalier status' is content"));
        }
        Set<Integer> labels = new HashSet<>(next.staticLabels());
        Optional<Integer> taken = labels.stream().filter(engine::usesLabel).findFirst();
        if (taken.isPresent()) {
            return CompletableFuture.completedFuture(Optional.of("a signalled LSP has the label " + taken.get()
                    + "; give the static LSP another, and keep the two kinds apart with rsvp.labels"));
        }
        Set<Integer> reserved = config.staticLabels();
        if (!reserved.containsAll(labels)) {
            labels.addAll(reserved);
            engine.configure(config.forEngine(labels, paths::routed), nowNs);
        }
        return forwarding.prepare(next);
    }

    /** Completes once the configuration is in effect, or the fast path has ended; the next one will be given it. */
    CompletableFuture<Boolean> configure(RouterConfig next) {
        config = next;
        CompletableFuture<Boolean> done = forwarding.configure(next);
        // The kernel comes first, so that the engine's first messages find their addresses and routes.
        if (forwarding.isReady()) {
            configureKernel();
        }
        guard.configure(next);
        paths.configure(next);
        if (started.isDone()) {
            engine.configure(next.forEngine(next.staticLabels(), paths::routed), nowNs);
        }
        listeners.configure(next);
        tellLinks();
        return done;
    }

    @Override
    public void close() {
        paths.close();
        echoSockets.close();
        stateWriter.shutdown();
        listeners.close();
        transport.close();
        kernel.close();
    }

    private void startEngine() {
        engine = new Engine(
                config.forEngine(config.staticLabels(), paths::routed),
                wiring,
                inheritance,
                ThreadLocalRandom.current().nextLong(),
                nowNs);
        inheritance = Inheritance.NONE;
        engine.joins(nowNs).listen(event -> events.accept(JoinView.eventOf(event)));
        listeners.configure(config);
        tellLinks();
        forwarding
                .lostNeighbors()
                .forEach(lost -> engine.neighborChanged(lost.interfaceName(), lost.nextHop(), false, nowNs));
    }

    private List<Route> neighborsWithState() {
        List<Route> adjacent = new ArrayList<>();
        for (NeighborStatus neighbor : engine.neighbors(nowNs)) {
            String port = neighbor.interfaceName();
            if (port != null && neighbor.statesReceived() + neighbor.statesSent() > 0) {
                adjacent.add(new Route(port, neighbor.address()));
            }
        }
        return adjacent;
    }

    private void configureKernel() {
        hostInterfaces = Set.copyOf(forwarding.ports().keySet());
        try {
            kernel.configure(config, hostInterfaces);
        } catch (KernelException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        linksInDoubt = true;
    }

    /** An interface is up once it has both carrier and its addresses. */
    private void tellLinks() {
        carriers.keepOnly(
                config.interfaces().stream().map(InterfaceConfig::name).collect(Collectors.toSet()));
        for (InterfaceConfig port : config.interfaces()) {
            if (carriers.update(port.name(), signOf(port.name()), nowNs)) {
                events.accept(Events.ofLink(port.name(), carriers.isUp(port.name())));
            }
            if (port.rsvp().isPresent()) {
                engine.linkChanged(port.name(), carriers.isUp(port.name()), nowNs);
            }
        }
        listeners.followLinks(carriers::isUp, nowNs);
        if (linksInDoubt) {
            linksInDoubt = false;
            forwarding.resolveNextHops();
        }
    }

    private void wish(TreeId tree, boolean wanted) {
        if (wanted) {
            engine.joins(nowNs).join(tree);
        } else {
            engine.joins(nowNs).leave(tree);
        }
    }

    private Carriers.Sign signOf(String name) {
        boolean hostUp = hostInterfaces.contains(name) && kernel.links().isUp(name);
        return Carriers.Sign.of(forwarding.ports().get(name), hostUp);
    }

    private final class Wiring implements Host, Signalling, Guard.Sides, Kernel.Listener, Forwarding.Listener {
        @Override
        public Optional<Route> routeTo(IpAddress destination) {
            return kernel.routeTo(destination);
        }

        @Override
        public void send(OutgoingDatagram datagram) {
            guard.send(datagram);
        }

        @Override
        public void toWire(OutgoingDatagram datagram) {
            transport.send(datagram, nowNs);
        }

        @Override
        public void toEngine(IncomingDatagram datagram) {
            engine.receive(datagram, nowNs);
        }

        @Override
        public void program(ForwardingChange change) {
            forwarding.program(change);
        }

        @Override
        public void report(LspEvent event) {
            events.accept(Events.of(event));
            paths.onEvent(event);
        }

        @Override
        public boolean computesRoutes() {
            return paths.hasSource();
        }

        @Override
        public void computeRoutes(long id, RouteQuery query) {
            paths.computeRoutes(id, query);
        }

        @Override
        public void route(String tunnel, List<Leaf> leaves) {
            engine.route(tunnel, leaves, nowNs);
        }

        @Override
        public void signalAfresh(String tunnel) {
            engine.reoptimize(tunnel, nowNs);
        }

        @Override
        public void routesComputed(long queryId, RouteAnswer answer) {
            engine.routesComputed(queryId, answer, nowNs);
        }

        @Override
        public void teDatabaseChanged() {
            engine.teDatabaseChanged(nowNs);
        }

        @Override
        public void onCarrier(String interfaceName, boolean up) {
            linksInDoubt = true;
        }

        @Override
        public void onRoutesChanged() {
            routesChanged = true;
        }

        @Override
        public void onAcknowledged(long changeId) {
            engine.forwardingAcknowledged(changeId);
        }

        @Override
        public void onRefused(long changeId) {
            engine.forwardingRefused(changeId);
        }

        @Override
        public void remember(String key, @Nullable Octets note) {
            journal.remember(key, note);
        }

        @Override
        public void onNeighbor(Route neighbor, boolean up) {
            events.accept(Events.ofNeighbor(neighbor, up));
            engine.neighborChanged(neighbor.interfaceName(), neighbor.nextHop(), up, nowNs);
        }

        @Override
        public void onInherited(Map<ForwardingKey, Inheritance.Entry> entries) {
            inheritance = new Inheritance(entries, inheritance.notes());
        }

        @Override
        public void onPortsSettled() {
            configureKernel();
            if (!started.isDone()) {
                startEngine();
            }
            started.complete(forwarding.problems());
        }
    }
}
