package io.espalier.kernel;

import io.espalier.address.IpAddress;
import io.espalier.bindings.netlink.Link;
import io.espalier.bindings.netlink.Neighbour;
import io.espalier.bindings.netlink.Neighbour.State;
import io.espalier.bindings.netlink.Netlink;
import io.espalier.bindings.socket.KernelException;
import io.espalier.forwarding.Resolver;
import io.espalier.rsvp.engine.host.Route;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The kernel's ARP and neighbour discovery cache. */
public final class Neighbours implements Resolver {
    private static final Logger LOG = LoggerFactory.getLogger(Neighbours.class);

    private final Netlink netlink;
    private final Links links;
    private final Map<Route, Neighbour> resolved = new HashMap<>();
    private final List<ObjLongConsumer<Route>> listeners = new ArrayList<>();
    private Set<String> addressed = Set.of();

    Neighbours(Netlink netlink, Links links) {
        this.netlink = netlink;
        this.links = links;
    }

    @Override
    public void onResolved(ObjLongConsumer<Route> listener) {
        listeners.add(listener);
    }

    @Override
    public OptionalLong mac(Route neighbour) {
        Neighbour entry = resolved.get(neighbour);
        return entry == null ? OptionalLong.empty() : OptionalLong.of(entry.mac());
    }

    @Override
    public Set<Route> known() {
        return Set.copyOf(resolved.keySet());
    }

    /** Tree traffic never passes the kernel, which would otherwise see no reason to ask. */
    @Override
    public void keepFresh(Route neighbour) {
        Neighbour entry = resolved.get(neighbour);
        if ((entry == null || entry.state() == State.STALE) && addressed.contains(neighbour.interfaceName())) {
            links.named(neighbour.interfaceName()).filter(Link::carrier).ifPresent(link -> solicit(link, neighbour));
        }
    }

    /**
     * Allows asking on these interfaces, whose addresses are now set. In a namespace that has no address at all, Linux
     * takes any neighbour for a broadcast address, and goes on doing so.
     */
    void allowOn(Set<String> interfaces) {
        addressed = interfaces;
    }

    void update(Neighbour entry) {
        links.numbered(entry.linkIndex())
                .ifPresent(link -> update(
                        new Route(link.name(), IpAddress.of(entry.address().getAddress())), entry));
    }

    void replaceAll(List<Neighbour> entries) {
        resolved.values().retainAll(Set.copyOf(entries));
        entries.forEach(this::update);
    }

    void forget(Link link) {
        resolved.values().removeIf(entry -> entry.linkIndex() == link.index());
    }

    private void update(Route neighbour, Neighbour entry) {
        if (entry.state() == State.UNRESOLVED) {
            resolved.remove(neighbour);
            return;
        }
        Neighbour before = resolved.put(neighbour, entry);
        if (before == null || before.mac() != entry.mac()) {
            listeners.forEach(listener -> listener.accept(neighbour, entry.mac()));
        }
    }

    private void solicit(Link link, Route neighbour) {
        try {
            netlink.solicit(link.index(), neighbour.nextHop().toInetAddress());
        } catch (KernelException e) {
            LOG.debug("{}: {}", link.name(), e.getMessage());
        }
    }
}
