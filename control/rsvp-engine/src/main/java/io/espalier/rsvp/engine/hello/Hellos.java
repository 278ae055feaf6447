package io.espalier.rsvp.engine.hello;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Neighbors;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.time.Timer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Greets each adjacent neighbour with which state is shared, and answers any that greets this router. */
public final class Hellos {
    private static final int ROUTED_TTL = 255;

    private final Node node;
    private final Neighbors neighbors;
    private final int instance;
    private final Map<Neighbor, Integer> instances = new HashMap<>();
    private final Timer round = Timer.of(this::greetAll);

    public Hellos(Node node, Neighbors neighbors) {
        this.node = node;
        this.neighbors = neighbors;
        this.instance = node.random().nextInt() | 1;
        neighbors.watch(neighbor -> schedule());
    }

    /** Sets the next round, by the configured interval. */
    public void schedule() {
        if (!node.options().hello().isZero() && !neighbors.all().isEmpty()) {
            node.timers().setNoLaterThan(round, node.options().hello().toNanos());
        }
    }

    /** Takes in a Hello. The answer comes from the address that was greeted, which may be the router ID. */
    public void receive(Neighbor from, IpAddress addressedTo, Hello hello) {
        Integer known = node.options().hello().isZero() ? null : instances.put(from, hello.sourceInstance());
        if (known != null && known != hello.sourceInstance()) {
            from.restarted();
        }
        if (!hello.ack()) {
            IpAddress source = node.isLocal(addressedTo) ? addressedTo : from.localAddress();
            send(from, source, new Hello(true, instance, hello.sourceInstance()));
        }
    }

    private void greetAll() {
        instances.keySet().retainAll(new HashSet<>(neighbors.all()));
        for (Neighbor neighbor : neighbors.all()) {
            if (neighbor.sharesState()
                    && neighbor.isReachable()
                    && !node.options().hello().isZero()) {
                send(
                        neighbor,
                        neighbor.localAddress(),
                        new Hello(false, instance, instances.getOrDefault(neighbor, 0)));
            }
        }
        schedule();
    }

    private static void send(Neighbor to, IpAddress source, Hello hello) {
        int ttl = to.link() == null ? ROUTED_TTL : 1;
        to.transmit(
                new Envelope(source, to.address(), false),
                new RsvpMessage(MessageType.HELLO, to.delivery().flags(), ttl, List.of(hello)));
    }
}
