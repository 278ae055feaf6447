package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Port;
import io.espalier.rsvp.engine.simulator.Router;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * A branch router that carries a tree is given one more message by a neighbour. No engine of the network may throw,
 * then or while the state times out. The first byte chooses the neighbour.
 */
public final class EngineFuzzer {
    private static final List<String> NEIGHBORS = List.of("A", "C", "D");

    private EngineFuzzer() {}

    public static List<byte[]> seeds() {
        Network network = signalled();
        network.router("A").put(tunnel(network, "C"));
        network.run(Duration.ofSeconds(2));
        network.router("C").set(options -> options.p2mp(false));
        network.router("A")
                .put(Tunnel.builder("news", 2)
                        .leaves(tunnel(network, "C", "D").leaves())
                        .build());
        network.run(Duration.ofSeconds(40));
        network.router("A").remove("tv");
        network.run(Duration.ofSeconds(1));
        return network.capture().stream()
                .filter(sent -> sent.to() == network.router("B"))
                .map(sent -> ByteBuffer.allocate(1 + sent.message().length())
                        .put((byte) NEIGHBORS.indexOf(sent.from().toString()))
                        .put(RsvpCodec.encode(sent.message()))
                        .flip())
                .distinct()
                .map(ByteBuffer::array)
                .toList();
    }

    /** Has the engine's classes instrumented now, or the first input would be charged for it as if it had hung. */
    public static void fuzzerInitialize() {
        seeds();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length <= RsvpPacket.HEADER_LENGTH) {
            return;
        }
        ByteBuffer message = ByteBuffer.wrap(input.clone()).slice(1, input.length - 1);
        message.putShort(2, (short) 0).putShort(6, (short) message.limit());
        try {
            RsvpCodec.decode(message);
        } catch (MalformedMessageException notWorthANetwork) {
            return;
        }
        Network network = signalled().withoutRecording();
        Router branch = network.router("B");
        Router sender = network.router(NEIGHBORS.get(Math.floorMod(input[0], NEIGHBORS.size())));
        Port port = branch.portTo(sender);
        branch.tell((engine, nowNs) -> engine.receive(
                new IncomingDatagram(port.name(), sender.portTo(branch).address(), port.address(), 255, message),
                nowNs));
        network.run(Duration.ofSeconds(2));
        network.routers().forEach(Router::lsps);
        network.router("A").remove("tv");
        network.run(Duration.ofSeconds(8));
    }

    private static Network signalled() {
        Network network = Network.of("A-B-C B-D");
        network.set(options -> options.packLeaves(true).refresh(Duration.ofSeconds(2)));
        network.router("A").put(tunnel(network, "C", "D"));
        network.run(Duration.ofMillis(100));
        return network;
    }

    private static Tunnel tunnel(Network network, String... leaves) {
        return Tunnel.builder("tv", 1)
                .leaves(Stream.of(leaves)
                        .map(leaf -> new Leaf(network.router(leaf).id(), List.of()))
                        .toList())
                .build();
    }
}
