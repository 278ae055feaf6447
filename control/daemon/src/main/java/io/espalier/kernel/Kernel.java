package io.espalier.kernel;

import io.espalier.address.IpAddress;
import io.espalier.bindings.netlink.Link;
import io.espalier.bindings.netlink.Neighbour;
import io.espalier.bindings.netlink.Netlink;
import io.espalier.bindings.netlink.NetlinkMonitor;
import io.espalier.bindings.socket.KernelException;
import io.espalier.config.RouterConfig;
import io.espalier.rsvp.engine.host.Route;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The Linux network namespace that the router runs in. */
public final class Kernel implements AutoCloseable {
    /** Told of changes, from within {@link #poll} and {@link #configure}. */
    public interface Listener {
        void onCarrier(String interfaceName, boolean up);

        void onRoutesChanged();
    }

    private static final int MAX_CACHED_ROUTES = 200_000;

    private final NetlinkMonitor monitor = new NetlinkMonitor();
    private final Netlink netlink = new Netlink();
    private final Links links = new Links();
    private final Neighbours neighbours = new Neighbours(netlink, links);
    private final HostSettings settings = new HostSettings(netlink, links);
    private final Map<IpAddress, Optional<Route>> routes = new HashMap<>();
    private final Changes changes = new Changes();
    private final Listener listener;
    private RouterConfig config;
    private Set<String> hostInterfaces = Set.of();
    private boolean settingsInDoubt;
    private boolean routesInDoubt;

    public Kernel(RouterConfig config, Listener listener) throws KernelException {
        this.config = config;
        this.listener = listener;
        // A running fast path's table is read back before anything is configured, and may name these neighbours.
        netlink.links().forEach(links::put);
        neighbours.replaceAll(netlink.neighbours());
    }

    /** Removes every address, route and rule that a router left in this namespace. */
    public static void withdrawSettings() throws KernelException {
        try (Netlink netlink = new Netlink()) {
            HostSettings.withdraw(netlink);
        }
    }

    public int fd() {
        return monitor.fd();
    }

    public Links links() {
        return links;
    }

    public Neighbours neighbours() {
        return neighbours;
    }

    /** Brings the kernel into line with the configuration, on the host interfaces that the fast path has made. */
    public void configure(RouterConfig newConfig, Set<String> newHostInterfaces) throws KernelException {
        config = newConfig;
        hostInterfaces = Set.copyOf(newHostInterfaces);
        readEverything();
        poll();
        // The settings just made have queued news of their own.
        poll();
    }

    public int poll() throws KernelException {
        int work = monitor.poll(changes);
        if (settingsInDoubt) {
            settingsInDoubt = false;
            settings.reconcile(config, hostInterfaces);
            neighbours.allowOn(hostInterfaces);
        }
        if (routesInDoubt) {
            routesInDoubt = false;
            routes.clear();
            listener.onRoutesChanged();
        }
        return work;
    }

    /** Where the routing table sends packets for the address. */
    public Optional<Route> routeTo(IpAddress destination) {
        if (routes.size() >= MAX_CACHED_ROUTES) {
            routes.clear();
        }
        return routes.computeIfAbsent(
                destination,
                address -> netlink.nextHop(address.toInetAddress())
                        .flatMap(hop -> links.numbered(hop.linkIndex())
                                .map(link -> new Route(
                                        link.name(), IpAddress.of(hop.address().getAddress())))));
    }

    @Override
    public void close() {
        monitor.close();
        netlink.close();
    }

    private void readEverything() throws KernelException {
        List<Link> present = netlink.links();
        for (Link known : links.all()) {
            if (present.stream().noneMatch(link -> link.index() == known.index())) {
                changes.onLinkGone(known);
            }
        }
        present.forEach(changes::onLink);
        neighbours.replaceAll(netlink.neighbours());
        settingsInDoubt = true;
        routesInDoubt = true;
    }

    private final class Changes implements NetlinkMonitor.Listener {
        @Override
        public void onLink(Link link) {
            Optional<Link> before = links.named(link.name());
            if (before.equals(Optional.of(link))) {
                return;
            }
            boolean wasUp = links.isUp(link.name());
            links.put(link);
            // Linux drops a link's routes when it is set down, and does not bring them back.
            settingsInDoubt |= hostInterfaces.contains(link.name())
                    && before.filter(old -> old.index() == link.index() && old.enabled() == link.enabled())
                            .isEmpty();
            routesInDoubt = true;
            if (wasUp != link.carrier()) {
                listener.onCarrier(link.name(), link.carrier());
            }
        }

        @Override
        public void onLinkGone(Link link) {
            boolean wasUp = links.isUp(link.name());
            links.remove(link);
            neighbours.forget(link);
            routesInDoubt = true;
            if (wasUp && !links.isUp(link.name())) {
                listener.onCarrier(link.name(), false);
            }
        }

        @Override
        public void onNeighbour(Neighbour neighbour) {
            neighbours.update(neighbour);
        }

        @Override
        public void onRouting() {
            routesInDoubt = true;
        }

        @Override
        public void onOverrun() {
            try {
                readEverything();
            } catch (KernelException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
