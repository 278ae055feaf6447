package io.espalier.rsvp.engine;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A branch router that carries a tree of each kind is given one more message by a neighbour. No engine of the network
 * may throw, then or while the state times out.
 */
public final class DraftsFuzzer {
    private static final List<Tunnel.Option> KINDS =
            List.of(Tunnel.Option.TREE_ERO, Tunnel.Option.ASSOCIATED_P2P, Tunnel.Option.BRANCH_REOPTIMIZATION);

    private DraftsFuzzer() {}

    public static List<byte[]> seeds() {
        Network network = signalled();
        network.wires().get(2).setUp(false);
        network.run(Duration.ofMillis(100));
        put(network, "D");
        network.run(Duration.ofSeconds(2));
        return OneMoreMessage.seeds(network.capture().stream()
                .filter(sent -> sent.to() == network.router("B") && sent.type() != MessageType.HELLO));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        OneMoreMessage.of(input).ifPresent(DraftsFuzzer::hear);
    }

    private static void hear(OneMoreMessage message) {
        Network network = signalled().withoutRecording();
        message.arriveIn(network);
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
