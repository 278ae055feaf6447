package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.MessageType;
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
import java.util.Set;
import java.util.stream.Stream;

/**
 * A branch router that carries a tree of each kind is given one more message by a neighbour. No engine of the network
 * may throw, then or while the state times out. The first byte chooses the neighbour.
 */
public final class DraftsFuzzer {
    private static final List<String> NEIGHBORS = List.of("A", "C", "D");
    private static final List<Tunnel.Option> KINDS =
            List.of(Tunnel.Option.TREE_ERO, Tunnel.Option.ASSOCIATED_P2P, Tunnel.Option.BRANCH_REOPTIMIZATION);

    private DraftsFuzzer() {}

    public static List<byte[]> seeds() {
        Network network = signalled();
        network.wires().get(2).setUp(false);
        network.run(Duration.ofMillis(100));
        put(network, "D");
        network.run(Duration.ofSeconds(2));
        return network.capture().stream()
                .filter(sent -> sent.to() == network.router("B") && sent.type() != MessageType.HELLO)
                .map(sent -> ByteBuffer.allocate(1 + sent.message().length())
                        .put((byte) NEIGHBORS.indexOf(sent.from().toString()))
                        .put(RsvpCodec.encode(sent.message()))
                        .flip())
                .distinct()
                .map(ByteBuffer::array)
                .toList();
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
        network.run(Duration.ofMillis(100));
        network.routers().forEach(Router::lsps);
        put(network);
        network.run(Duration.ofSeconds(12));
    }

    private static Network signalled() {
        Network network = Network.of("A-B-C-E B-D");
        network.set(options ->
                options.drafts(true).packLeaves(true).hello(Duration.ZERO).refresh(Duration.ofSeconds(2)));
        put(network, "E", "C", "D");
        network.run(Duration.ofMillis(100));
        return network;
    }

    private static void put(Network network, String... names) {
        List<Leaf> leaves = Stream.of(names)
                .map(name -> new Leaf(network.router(name).id(), List.of()))
                .toList();
        network.router("A")
                .put(KINDS.stream()
                        .map(kind -> Tunnel.builder(kind.name(), KINDS.indexOf(kind))
                                .leaves(leaves)
                                .options(Set.of(kind))
                                .build())
                        .toArray(Tunnel[]::new));
    }
}
