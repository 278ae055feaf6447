package io.espalier.transport;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.bindings.netlink.Link;
import io.espalier.bindings.socket.KernelException;
import io.espalier.bindings.socket.RawIpSocket;
import io.espalier.journal.Message;
import io.espalier.kernel.Kernel;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The router's RSVP sockets. */
public final class RsvpTransport implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RsvpTransport.class);
    private static final int MOST_PER_POLL = 128;

    private final Kernel kernel;
    private final Map<IpFamily, RawIpSocket> sockets = new EnumMap<>(IpFamily.class);
    private final Recorder recorder;
    private final WaitingRoom waiting = new WaitingRoom();
    private final Map<TransportCounter, Long> counts = new EnumMap<>(TransportCounter.class);

    public RsvpTransport(Kernel kernel, Consumer<Message> journal) throws KernelException {
        recorder = new Recorder(journal);
        this.kernel = kernel;
        sockets.put(IpFamily.IPV4, RawIpSocket.ipv4(RsvpPacket.PROTOCOL));
        try {
            sockets.put(IpFamily.IPV6, RawIpSocket.ipv6(RsvpPacket.PROTOCOL));
        } catch (KernelException e) {
            if (e.errno() != KernelException.EAFNOSUPPORT) {
                throw e;
            }
        }
        kernel.neighbours()
                .onResolved(
                        (neighbour, mac) -> waiting.release(neighbour).forEach(packet -> transmit(packet, neighbour)));
    }

    public List<Integer> fds() {
        return sockets.values().stream().map(RawIpSocket::fd).toList();
    }

    public void send(OutgoingDatagram datagram, long nowNs) {
        RsvpPacket packet = new RsvpPacket(
                datagram.source(), datagram.destination(), datagram.ttl(), datagram.routerAlert(), datagram.payload());
        Route via = datagram.via();
        record(true, via == null ? "" : via.interfaceName(), packet);
        if (via == null) {
            transmit(packet, RawIpSocket.ANY_INTERFACE, packet.destination());
        } else if (kernel.neighbours().mac(via).isPresent()) {
            transmit(packet, via);
        } else {
            if (!waiting.awaited().contains(via)) {
                kernel.neighbours().keepFresh(via);
            }
            if (!waiting.hold(via, packet, nowNs)) {
                add(TransportCounter.DROPPED_UNRESOLVED, 1);
            }
        }
    }

    /** Hands over some of the datagrams that have come for this router, and returns how many packets it read. */
    public int poll(Consumer<IncomingDatagram> engine) throws KernelException {
        int count = 0;
        for (RawIpSocket socket : sockets.values()) {
            count += socket.receive(MOST_PER_POLL, (index, bytes) -> onPacket(index, bytes, engine));
        }
        return count;
    }

    /** Asks again for the neighbours that packets are waiting for. Call it about once a second. */
    public void tend(long nowNs) {
        add(TransportCounter.DROPPED_UNRESOLVED, waiting.expire(nowNs));
        waiting.awaited().forEach(kernel.neighbours()::keepFresh);
    }

    public long count(TransportCounter counter) {
        return counts.getOrDefault(counter, 0L);
    }

    @Override
    public void close() {
        sockets.values().forEach(RawIpSocket::close);
    }

    private void onPacket(int interfaceIndex, ByteBuffer bytes, Consumer<IncomingDatagram> engine) {
        Optional<RsvpPacket> decoded = RsvpPacket.decode(bytes);
        if (decoded.isEmpty()) {
            add(TransportCounter.DROPPED_BAD_IP_HEADER, 1);
            return;
        }
        RsvpPacket packet = decoded.get();
        if (packet.routerAlert()
                || packet.destination().isMulticast()
                || kernel.routeTo(packet.destination()).isEmpty()) {
            String name =
                    kernel.links().numbered(interfaceIndex).map(Link::name).orElse("");
            record(false, name, packet);
            engine.accept(
                    new IncomingDatagram(name, packet.source(), packet.destination(), packet.ttl(), packet.payload()));
        } else if (packet.ttl() > 1) {
            // The kernel hands over all RSVP, even a Notify or a directed Path that is only passing through.
            add(TransportCounter.RELAYED, 1);
            transmit(packet.oneHopLater(), RawIpSocket.ANY_INTERFACE, packet.destination());
        } else {
            add(TransportCounter.DROPPED_TTL_EXPIRED, 1);
        }
    }

    private void transmit(RsvpPacket packet, Route via) {
        kernel.links()
                .named(via.interfaceName())
                .ifPresentOrElse(
                        link -> transmit(packet, link.index(), via.nextHop()),
                        () -> add(TransportCounter.DROPPED_SEND_FAILED, 1));
    }

    private void transmit(RsvpPacket packet, int interfaceIndex, IpAddress nextHop) {
        RawIpSocket socket = sockets.get(packet.destination().family());
        boolean oneFamily = packet.source().family() == nextHop.family()
                && packet.destination().family() == nextHop.family();
        try {
            if (socket != null && oneFamily && socket.send(interfaceIndex, nextHop.toBytes(), packet.encode())) {
                return;
            }
        } catch (KernelException e) {
            LOG.debug("to {}: {}", nextHop, e.getMessage());
        }
        add(TransportCounter.DROPPED_SEND_FAILED, 1);
    }

    private void record(boolean sent, String interfaceName, RsvpPacket packet) {
        if (!recorder.record(sent, interfaceName, packet, System.nanoTime())) {
            add(TransportCounter.NOT_JOURNALLED, 1);
        }
    }

    private void add(TransportCounter counter, long amount) {
        counts.merge(counter, amount, Long::sum);
    }
}
