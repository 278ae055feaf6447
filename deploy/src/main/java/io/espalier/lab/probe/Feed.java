package io.espalier.lab.probe;

import io.espalier.lab.network.Lab;
import io.espalier.lab.topology.Network;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A flow from one host of a lab, with a UDP socket listening for it on each of the others. */
public final class Feed implements AutoCloseable {
    private final Map<String, Receiver> receivers = new HashMap<>();
    private final Source source;

    /** @param gap the time between datagrams */
    public Feed(Lab lab, Network network, String sender, Flow flow, Duration gap) {
        network.nodes().stream()
                .filter(node -> !node.router() && !node.name().equals(sender))
                .forEach(host -> receivers.put(
                        host.name(), new Receiver(lab.namespace(host.name()), device(network, host.name()), flow)));
        source = new Source(lab.namespace(sender), device(network, sender), flow, gap);
    }

    public Tally at(String host) {
        return Objects.requireNonNull(receivers.get(host), host).tally();
    }

    /** The number of the latest datagram. */
    public int sent() {
        return source.sent();
    }

    /** Stops sending but goes on listening, and returns the number of the last datagram. */
    public int stop() {
        return source.stop();
    }

    @Override
    public void close() {
        source.close();
        receivers.values().forEach(Receiver::close);
    }

    private static String device(Network network, String host) {
        return network.attachmentsOf(host).get(0).device();
    }
}
