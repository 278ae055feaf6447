package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.Bundle;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Routers, the wires between them, and time. Build it, configure tunnels on its routers, and let it run. */
public final class Network {
    private static final long LATENCY_NS = Duration.ofMillis(1).toNanos();
    private static final int MOST_HOPS = 255;

    private final Agenda agenda = new Agenda();
    private final Igp igp = new Igp();
    private final SplittableRandom random;
    private final Map<String, Router> routers = new LinkedHashMap<>();
    private final List<Wire> wires = new ArrayList<>();
    private final List<Router> starting = new ArrayList<>();
    private final List<Sent> capture = new ArrayList<>();
    private Consumer<RsvpOptions.Builder> defaults = options -> {};
    private Predicate<Sent> dropped;
    private Function<Sent, RsvpMessage> rewriter;
    private Runnable onForwardingChange = () -> {};
    private boolean recording = true;
    private boolean routesStale;
    private boolean bfd;
    private double loss;
    private long jitterNs;

    public Network(long seed) {
        random = new SplittableRandom(seed);
    }

    /** A network from chains of router names, such as {@code "A-B-C B-D"}. */
    public static Network of(String chains) {
        Network network = new Network(1);
        for (String chain : chains.split(" +")) {
            String[] names = chain.split("-");
            for (int index = 1; index < names.length; index++) {
                network.connect(network.router(names[index - 1]), network.router(names[index]));
            }
        }
        return network;
    }

    /** The router of this name, made if there is none. */
    public Router router(String name) {
        Router router = routers.get(name);
        if (router == null) {
            router = new Router(this, name, routers.size() + 1).set(defaults);
            routers.put(name, router);
            starting.add(router);
            for (IpFamily family : IpFamily.values()) {
                igp.assign(router.id(family), router);
            }
        }
        return router;
    }

    public Collection<Router> routers() {
        return routers.values();
    }

    public List<Wire> wires() {
        return wires;
    }

    public Wire connect(Router... ends) {
        Wire wire = new Wire(this);
        wires.add(wire);
        for (Router router : ends) {
            Port port = new Port(
                    router,
                    wire,
                    "eth" + router.ports().size(),
                    wires.size(),
                    wire.ports().size() + 1);
            wire.ports().add(port);
            router.ports().add(port);
            for (IpFamily family : IpFamily.values()) {
                igp.assign(port.address(family), router);
            }
            router.reconfigure();
        }
        topologyChanged();
        return wire;
    }

    /** Changes the options of every router, present and future. */
    public Network set(Consumer<RsvpOptions.Builder> change) {
        defaults = defaults.andThen(change);
        routers.values().forEach(router -> router.set(change));
        return this;
    }

    /** Loses this share of datagrams, and delays each by up to {@code jitter}, which reorders them. */
    public void impair(double lossShare, Duration jitter) {
        loss = lossShare;
        jitterNs = jitter.toNanos();
    }

    /** Loses each datagram that holds such a message; null loses none. */
    public void drop(Predicate<Sent> which) {
        dropped = which;
    }

    /** Changes messages as they are sent, so that a router can pass for another product; null changes none. */
    public void rewrite(Function<Sent, RsvpMessage> how) {
        rewriter = how;
    }

    /** Puts a message on the wire between two neighbours, as if the first had sent it to the second. */
    public void inject(Router from, Router to, RsvpMessage message) {
        Port own = from.portTo(to);
        IpAddress far = to.portTo(from).address();
        send(
                from,
                new OutgoingDatagram(
                        new Route(own.name(), far),
                        own.address(),
                        far,
                        message.sendTtl(),
                        false,
                        ByteBuffer.wrap(RsvpCodec.encode(message))));
    }

    /** Runs a check after every change to any forwarding table. */
    public void afterEachForwardingChange(Runnable check) {
        onForwardingChange = check;
    }

    /** Gives every router a TE database, of the wires and routers that work. It knows nothing of bandwidth. */
    public Network withTeDatabase() {
        routers.values()
                .forEach(router -> router.computeRoutesWith(query -> ShortestRoutes.answer(this, router, query)));
        return this;
    }

    /** Has every router learn at once of a neighbour that dies, as BFD would tell it. */
    public Network withBfd() {
        bfd = true;
        return this;
    }

    /** Keeps no more messages and events, for a long or large run. */
    public Network withoutRecording() {
        recording = false;
        return this;
    }

    /** Every message sent so far. A test may clear it. */
    public List<Sent> capture() {
        return capture;
    }

    public long nowNs() {
        return agenda.nowNs();
    }

    public void run(Duration time) {
        prepare();
        agenda.runFor(time.toNanos());
    }

    /** Runs until no datagram and no forwarding change is under way. */
    public void quiesce() {
        prepare();
        agenda.runUntilQuiet();
    }

    /** Runs for a time, and then on to a quiet moment. */
    public void settle(Duration time) {
        run(time);
        quiesce();
    }

    /** Whether IP routing joins two routers. */
    public boolean joins(Router from, Router to) {
        return from == to || igp.next(from, to) != null;
    }

    /** The router that has an address. */
    public Router owner(IpAddress address) {
        return igp.owner(address);
    }

    Agenda agenda() {
        return agenda;
    }

    Igp igp() {
        return igp;
    }

    SplittableRandom random() {
        return random;
    }

    boolean isRecording() {
        return recording;
    }

    void startSoon(Router router) {
        starting.add(router);
    }

    boolean hasBfd() {
        return bfd;
    }

    void lifeChanged(Router router) {
        router.ports()
                .forEach(own -> own.wire().ports().forEach(far -> far.router().detectFailures(far)));
    }

    void topologyChanged() {
        igp.forget();
        routesStale = true;
    }

    void forwardingChanged() {
        onForwardingChange.run();
    }

    void send(Router from, OutgoingDatagram original) {
        Port to = nextPort(from, original.via(), original);
        if (to == null) {
            return;
        }
        OutgoingDatagram datagram = rewriter == null ? original : rewritten(from, to.router(), original);
        boolean lost = loss > 0 && random.nextDouble() < loss;
        if (recording || dropped != null) {
            RsvpPacket packet = decode(datagram.payload());
            for (RsvpMessage message : packet.messages()) {
                Sent sent = new Sent(nowNs(), from, to.router(), datagram, packet instanceof Bundle, message);
                lost |= dropped != null && dropped.test(sent);
                if (recording) {
                    capture.add(sent);
                }
            }
        }
        if (!lost) {
            carry(to, datagram, MOST_HOPS);
        }
    }

    static RsvpPacket decode(ByteBuffer payload) {
        try {
            return RsvpCodec.decode(payload);
        } catch (MalformedMessageException e) {
            throw new AssertionError("a router sent a malformed message", e);
        }
    }

    void carry(Port to, OutgoingDatagram datagram, int hopsLeft) {
        agenda.after(LATENCY_NS + (jitterNs == 0 ? 0 : random.nextLong(jitterNs)), () -> {
            Router router = to.router();
            if (!to.hasCarrier() || !router.isRouting()) {
                return;
            }
            if (datagram.routerAlert() || router.owns(datagram.destination())) {
                router.receive(new IncomingDatagram(
                        to.name(),
                        datagram.source(),
                        datagram.destination(),
                        datagram.ttl() - (MOST_HOPS - hopsLeft),
                        datagram.payload()));
                return;
            }
            Port next = hopsLeft == 0 ? null : nextPort(router, null, datagram);
            if (next != null) {
                carry(next, datagram, hopsLeft - 1);
            }
        });
    }

    private OutgoingDatagram rewritten(Router from, Router to, OutgoingDatagram datagram) {
        RsvpPacket packet = decode(datagram.payload());
        boolean bundled = packet instanceof Bundle;
        List<RsvpMessage> messages = packet.messages().stream()
                .map(message -> rewriter.apply(new Sent(nowNs(), from, to, datagram, bundled, message)))
                .toList();
        byte[] bytes =
                RsvpCodec.encode(bundled ? new Bundle(packet.flags(), packet.sendTtl(), messages) : messages.get(0));
        return new OutgoingDatagram(
                datagram.via(),
                datagram.source(),
                datagram.destination(),
                datagram.ttl(),
                datagram.routerAlert(),
                ByteBuffer.wrap(bytes));
    }

    private Port nextPort(Router from, Route via, OutgoingDatagram datagram) {
        Route route = via != null ? via : from.routeTo(datagram.destination()).orElse(null);
        if (route == null) {
            return null;
        }
        Port port = from.port(route.interfaceName());
        boolean ipv4 = datagram.destination().isIpv4();
        int length = datagram.payload().remaining() + (ipv4 ? 20 : 40) + (datagram.routerAlert() ? ipv4 ? 4 : 8 : 0);
        if (via != null && length > port.config().mtu()) {
            throw new AssertionError(port + " was given " + length + " bytes, which IP would have to fragment");
        }
        return port.hasCarrier() ? port.wire().resolve(route.nextHop()).orElse(null) : null;
    }

    private void prepare() {
        if (routesStale) {
            routesStale = false;
            routers.values().forEach(Router::routesChanged);
        }
        starting.forEach(Router::boot);
        starting.clear();
    }
}
