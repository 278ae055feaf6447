package io.espalier.rsvp.engine;

import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Router;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * A branch router that carries a tree is given one more message by a neighbour. No engine of the network may throw,
 * then or while the state times out.
 */
public final class EngineFuzzer {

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
        return OneMoreMessage.seeds(network.capture().stream().filter(sent -> sent.to() == network.router("B")));
    }

    /** Has the engine's classes instrumented now, or the first input would be charged for it as if it had hung. */
    public static void fuzzerInitialize() {
        seeds();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        OneMoreMessage.of(input).ifPresent(EngineFuzzer::hear);
    }

    private static void hear(OneMoreMessage message) {
        Network network = signalled().withoutRecording();
        message.arriveIn(network);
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
