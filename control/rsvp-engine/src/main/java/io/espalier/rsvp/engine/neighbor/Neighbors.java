package io.espalier.rsvp.engine.neighbor;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.NeighborStatus;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every neighbour. One is made when it is first needed, and forgotten some time after the last state shared with it. */
public final class Neighbors {
    /** Beyond this, a message from an unknown address is dropped. */
    private static final int MOST_NEIGHBORS = 16_384;

    private static final long SWEEP_NS = Duration.ofSeconds(30).toNanos();

    private final Node node;
    private final Function<Neighbor, Delivery> deliveries;
    private final Map<Key, Neighbor> byKey = new LinkedHashMap<>();
    private final Set<Neighbor> awake = new LinkedHashSet<>();
    private final List<Consumer<Neighbor>> watchers = new ArrayList<>();
    private final Runnable onReachChanged;
    private final Set<Route> reportedDown = new HashSet<>();
    private final Timer sweep = Timer.of(this::sweep);
    private Set<Neighbor> idleAtLastSweep = Set.of();
    private int lastHandle;

    private record Key(@Nullable Link link, IpAddress address) {}

    /** Runs {@code onReachChanged} when a neighbour has failed or has come back. */
    public Neighbors(Node node, Function<Neighbor, Delivery> deliveries, Runnable onReachChanged) {
        this.onReachChanged = onReachChanged;
        this.node = node;
        this.deliveries = deliveries;
    }

    /** Asks to be told of each new neighbour. */
    public void watch(Consumer<Neighbor> watcher) {
        watchers.add(watcher);
    }

    /** The neighbour at an address on a link, or with no link one that is reached by IP routing. */
    public Neighbor at(@Nullable Link link, IpAddress address) {
        Key key = new Key(link, address);
        Neighbor neighbor = byKey.get(key);
        if (neighbor == null) {
            neighbor = new Neighbor(this, node, link, address, ++lastHandle);
            byKey.put(key, neighbor);
            neighbor.setReportedDown(link != null && reportedDown.contains(new Route(link.name(), address)));
            node.timers().setNoLaterThan(sweep, SWEEP_NS);
            for (Consumer<Neighbor> watcher : watchers) {
                watcher.accept(neighbor);
            }
        }
        return neighbor;
    }

    /**
     * Who sent a message that came in over a link; null if it is a stranger and there is no room for one more.
     *
     * @param routed whether the message is of a kind that is sent by IP routing
     */
    public @Nullable Neighbor sender(Link link, IpAddress address, boolean routed) {
        boolean distant = routed || (!link.reaches(address) && byKey.containsKey(new Key(null, address)));
        return ifRoom(distant ? null : link, address);
    }

    /** A router at an address that a message gave; null if that is no other router's, or there is no room for one more. */
    public @Nullable Neighbor distant(IpAddress address) {
        boolean unusable = address.isMulticast()
                || address.isUnspecified()
                || node.isLocal(address)
                || node.routerAddress(address.family()).isUnspecified();
        return unusable ? null : ifRoom(null, address);
    }

    /** Takes in the host's verdict on a neighbour, which holds whether or not the neighbour is known yet. */
    public void reported(String interfaceName, IpAddress address, boolean up) {
        Route name = new Route(interfaceName, address);
        Link link = node.link(interfaceName);
        Neighbor neighbor = link == null ? null : byKey.get(new Key(link, address));
        if ((up ? reportedDown.remove(name) : reportedDown.add(name)) && neighbor != null) {
            neighbor.setReportedDown(!up);
            reachChanged(up);
        }
    }

    public boolean knows(Link link, IpAddress address) {
        return byKey.containsKey(new Key(link, address));
    }

    public Collection<Neighbor> all() {
        return Collections.unmodifiableCollection(byKey.values());
    }

    public List<NeighborStatus> status() {
        return byKey.values().stream().map(Neighbor::status).toList();
    }

    /** Sends what waits, as far as each neighbour's pace allows. */
    public void flush() {
        while (!awake.isEmpty()) {
            Neighbor neighbor = awake.iterator().next();
            neighbor.outbox().flush();
            awake.remove(neighbor);
        }
    }

    void reachChanged(boolean up) {
        if (!up) {
            node.count(Counter.NEIGHBOR_FAILURES);
        }
        onReachChanged.run();
    }

    void wake(Neighbor neighbor) {
        awake.add(neighbor);
    }

    Delivery newDelivery(Neighbor neighbor) {
        return deliveries.apply(neighbor);
    }

    private @Nullable Neighbor ifRoom(@Nullable Link link, IpAddress address) {
        return byKey.size() < MOST_NEIGHBORS || byKey.containsKey(new Key(link, address)) ? at(link, address) : null;
    }

    private void sweep() {
        Set<Neighbor> idle = new HashSet<>();
        for (Neighbor neighbor : List.copyOf(byKey.values())) {
            if (neighbor.sharesState() || neighbor.outbox().size() > 0 || neighbor.wasHeardWithin(SWEEP_NS)) {
                continue;
            }
            if (idleAtLastSweep.contains(neighbor)) {
                byKey.remove(new Key(neighbor.link(), neighbor.address()));
                neighbor.delivery().close();
            } else {
                idle.add(neighbor);
            }
        }
        idleAtLastSweep = idle;
        if (!byKey.isEmpty()) {
            node.timers().set(sweep, SWEEP_NS);
        }
    }
}
