package io.espalier.rsvp.engine.hello;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.NeighborStatus;
import io.espalier.rsvp.engine.time.Timer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Greets each neighbour with which state is shared, and answers any that greets this router. Only a neighbour that has
 * sent a Hello can be found to have failed.
 */
public final class Hellos {
    private final Node node;
    private final Neighbors neighbors;
    private final Restarts restarts;
    private final int instance;
    private final Map<Neighbor, Greeting> greetings = new HashMap<>();
    private final Timer round = Timer.of(this::greetAll);

    public Hellos(Node node, Neighbors neighbors, Restarts restarts) {
        this.node = node;
        this.neighbors = neighbors;
        this.restarts = restarts;
        this.instance = node.random().nextInt() | 1;
        neighbors.watch(this::met);
    }

    /** Sets the next round, by the configured interval. */
    public void schedule() {
        if (!isOn()) {
            greetings.clear();
            List.copyOf(neighbors.all()).forEach(neighbor -> neighbor.setHelloState(NeighborStatus.State.UP));
        } else if (!neighbors.all().isEmpty()) {
            node.timers().setNoLaterThan(round, node.options().hello().toNanos());
        }
    }

    /** Takes in a Hello, which is {@code adjacent} if it has crossed no router. */
    public void receive(Neighbor from, Link link, IpAddress addressedTo, boolean adjacent, RsvpMessage message) {
        Hello hello = Parts.require(message.objects(), Hello.class);
        Greeting greeting = isOn() ? greetingOf(from) : new Greeting(from, instance, restarts);
        if (!link.reaches(from.address())) {
            greeting.standFor(adjacent && !from.sharesState() ? behindRouterAddress(from, link) : from);
        }
        greeting.receive(addressedTo, hello, message.objects());
    }

    /** Hellos from a router address speak for the only neighbour on the link, unless that one sends its own. */
    private Neighbor behindRouterAddress(Neighbor from, Link link) {
        List<Neighbor> onLink = neighbors.all().stream()
                .filter(other -> link.equals(other.link()) && link.reaches(other.address()))
                .toList();
        return onLink.size() == 1 && !(isOn() && greetingOf(onLink.get(0)).isEstablished()) ? onLink.get(0) : from;
    }

    private void met(Neighbor neighbor) {
        if (isOn()) {
            schedule();
            if (restarts.isUrgent() && neighbor.isReachable()) {
                greetingOf(neighbor).greet();
            }
        }
    }

    private void greetAll() {
        if (isOn()) {
            Set<Neighbor> known = new LinkedHashSet<>(neighbors.all());
            greetings.keySet().retainAll(known);
            known.forEach(neighbor -> greetingOf(neighbor).round(node.options().hello()));
            schedule();
        }
    }

    private Greeting greetingOf(Neighbor neighbor) {
        return greetings.computeIfAbsent(neighbor, key -> new Greeting(key, instance, restarts));
    }

    private boolean isOn() {
        return !node.options().hello().isZero();
    }
}
