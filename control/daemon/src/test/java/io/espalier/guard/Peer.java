package io.espalier.guard;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.journal.Event;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Router n, with the ID 10.255.0.n and the address 10.0.1.n on {@code core0}, reduced to its guard. */
final class Peer implements Guard.Sides {
    final List<OutgoingDatagram> sent = new ArrayList<>();
    final List<RsvpMessage> received = new ArrayList<>();
    final List<Event> events = new ArrayList<>();
    final Path directory;
    final int number;
    Instant now = Instant.parse("2027-01-01T00:00:00Z");
    long nowNs;
    Guard guard;

    private final String authentication;
    private final String rsvp;

    Peer(Path parent, int number, String keys, String authentication, String rsvp) {
        this.number = number;
        this.authentication = authentication;
        this.rsvp = rsvp;
        directory = parent.resolve("router" + number);
        writeKeys(keys);
        restart();
    }

    void writeKeys(String keys) {
        try {
            Path young = Files.writeString(Files.createTempFile(Files.createDirectories(directory), "keys", ""), keys);
            Files.move(young, directory.resolve("keys.yaml"), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    RouterConfig config() {
        return RouterConfig.read(new SourceText(
                "router.yaml", """
                router-id: 10.255.0.%1$d
                authentication: {key-file: "%2$s", %3$s}
                interfaces: [{name: core0, port: {kernel: eth0}, addresses: [10.0.1.%1$d/24], rsvp: {%4$s}}]
                """.formatted(number, directory.resolve("keys.yaml"), authentication, rsvp)));
    }

    void restart() {
        guard = new Guard(config(), directory.resolve("sequences.json"), this, () -> now, Runnable::run, events::add);
    }

    IpAddress address() {
        return IpAddress.parse("10.0.1." + number);
    }

    IpAddress id() {
        return IpAddress.parse("10.255.0." + number);
    }

    /** What goes on the wire for a packet to a neighbour. */
    List<OutgoingDatagram> send(RsvpPacket packet, Peer to) {
        return send(new OutgoingDatagram(
                new Route("core0", to.address()),
                address(),
                to.address(),
                255,
                false,
                ByteBuffer.wrap(RsvpCodec.encode(packet))));
    }

    List<OutgoingDatagram> send(OutgoingDatagram datagram) {
        guard.send(datagram);
        return takeSent();
    }

    List<OutgoingDatagram> takeSent() {
        List<OutgoingDatagram> taken = List.copyOf(sent);
        sent.clear();
        return taken;
    }

    /** Takes in datagrams, and lets the handshake that they may start with their sender run its course. */
    void hear(List<OutgoingDatagram> datagrams, Peer from) {
        datagrams.forEach(this::hear);
        if (!sent.isEmpty()) {
            from.hear(takeSent(), this);
        }
    }

    void hear(OutgoingDatagram datagram) {
        guard.receive(
                new IncomingDatagram(
                        "core0",
                        datagram.source(),
                        datagram.destination(),
                        datagram.ttl(),
                        datagram.payload().duplicate()),
                nowNs);
    }

    @Override
    public void toEngine(IncomingDatagram datagram) {
        try {
            received.addAll(RsvpCodec.decode(datagram.payload()).messages());
        } catch (MalformedMessageException droppedByTheEngine) {
            return;
        }
    }

    @Override
    public void toWire(OutgoingDatagram datagram) {
        sent.add(datagram);
    }

    @Override
    public Optional<Route> routeTo(IpAddress destination) {
        return Optional.of(new Route("core0", destination));
    }
}
