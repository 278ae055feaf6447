package io.espalier.rsvp.engine.simulator;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.config.RsvpInterface;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A link between two routers, or a LAN of several. */
public final class Wire {
    private final Network network;
    private final List<Port> ports = new ArrayList<>();
    private boolean up = true;
    private int metric = 1;

    Wire(Network network) {
        this.network = network;
    }

    public List<Port> ports() {
        return ports;
    }

    public boolean isUp() {
        return up;
    }

    /** Changes the carrier, which every router on the wire sees, and the routes with it. */
    public void setUp(boolean value) {
        up = value;
        ports.forEach(port -> port.router().carrierChanged(port));
        network.topologyChanged();
    }

    public Wire setMetric(int value) {
        metric = value;
        network.topologyChanged();
        return this;
    }

    /** Changes the interface at every end. */
    public Wire set(Consumer<RsvpInterface.Builder> change) {
        ports.forEach(port -> port.set(change));
        return this;
    }

    /** Takes the addresses off a wire of two ends, and numbers them instead. */
    public Wire unnumbered(int firstId, int secondId) {
        Port first = ports.get(0);
        Port second = ports.get(1);
        first.set(end -> end.unnumbered(
                new RsvpInterface.Unnumbered(firstId, second.router().id(), secondId)));
        second.set(end -> end.unnumbered(
                new RsvpInterface.Unnumbered(secondId, first.router().id(), firstId)));
        return set(end -> end.addresses(List.of()));
    }

    int metric() {
        return metric;
    }

    /** The port that answers for an address. */
    Optional<Port> resolve(IpAddress nextHop) {
        return ports.stream()
                .filter(port -> port.address(nextHop.family()).equals(nextHop)
                        || port.router().id().equals(nextHop))
                .findFirst();
    }
}
