package io.espalier.kernel;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.bindings.netlink.Link;
import io.espalier.bindings.netlink.Netlink;
import io.espalier.bindings.netlink.Setting;
import io.espalier.bindings.socket.KernelException;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.config.StaticRoute;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Derives the kernel's addresses, routes, rules and switches from the configuration, and makes up the difference. */
final class HostSettings {
    private static final Logger LOG = LoggerFactory.getLogger(HostSettings.class);

    /** RSVP's IP protocol number. It also marks our settings as ours, and numbers our routing table and rules. */
    private static final int RSVP = 46;

    private static final String LOOPBACK = "lo";
    private static final int LOCAL_ROUTE_METRIC = 1;
    // Room for a burst of RSVP messages while the fast path's host thread is busy.
    private static final int QUEUE_PACKETS = 10_000;

    private final Netlink netlink;
    private final Links links;
    private final Set<Integer> enabledOnce = new HashSet<>();

    HostSettings(Netlink netlink, Links links) {
        this.netlink = netlink;
        this.links = links;
    }

    static void withdraw(Netlink netlink) throws KernelException {
        removeAllBut(Set.of(), netlink);
    }

    /** Sets up the loopback and the host interfaces whose names are given, which the fast path has made. */
    void reconcile(RouterConfig config, Set<String> open) throws KernelException {
        Set<Setting> wanted = new LinkedHashSet<>();
        Optional<Link> loopback = enabled(LOOPBACK);
        loopback.ifPresent(link ->
                config.loopbacks().forEach(address -> wanted.add(address(link, IpPrefix.host(address)))));
        for (InterfaceConfig port : config.interfaces()) {
            if (open.contains(port.name())) {
                setSwitches(port, config.speaksIpv6(port));
                enabled(port.name())
                        .ifPresent(link -> port.addresses().forEach(prefix -> wanted.add(address(link, prefix))));
            }
            if (port.rsvp().isPresent() && loopback.isPresent()) {
                takeInRsvp(port.name(), IpFamily.IPV4, loopback.get(), wanted);
                if (config.speaksIpv6(port)) {
                    takeInRsvp(port.name(), IpFamily.IPV6, loopback.get(), wanted);
                }
            }
        }
        for (StaticRoute route : config.routes()) {
            if (open.contains(route.interfaceName())) {
                enabled(route.interfaceName()).ifPresent(link -> wanted.add(route(link, route)));
            }
        }
        removeAllBut(wanted, netlink);
        // Read again: removing an address takes others, and routes, with it.
        wanted.removeAll(Set.copyOf(netlink.settings(RSVP)));
        for (Setting setting : wanted) {
            attempt(() -> netlink.add(setting, RSVP));
        }
    }

    private static void removeAllBut(Set<Setting> wanted, Netlink netlink) throws KernelException {
        List<Setting> present = new ArrayList<>(netlink.settings(RSVP));
        Collections.reverse(present);
        for (Setting setting : present) {
            if (!wanted.contains(setting)) {
                attempt(() -> netlink.remove(setting, RSVP));
            }
        }
    }

    /**
     * A Path is addressed to its leaf, but is for each router on the way. Linux's Router Alert option takes in only those
     * that it has a route for. So a rule sends all RSVP from the interface to a table in which everything is local.
     */
    private static void takeInRsvp(String name, IpFamily family, Link loopback, Set<Setting> wanted) {
        wanted.add(new Setting.Route(
                RSVP,
                IpAddress.unspecified(family).toInetAddress(),
                0,
                Optional.empty(),
                loopback.index(),
                false,
                LOCAL_ROUTE_METRIC));
        wanted.add(new Setting.Rule(family == IpFamily.IPV6, RSVP, name, RSVP, RSVP));
    }

    private static Setting address(Link link, IpPrefix prefix) {
        return new Setting.Address(link.index(), prefix.address().toInetAddress(), prefix.length());
    }

    private static Setting route(Link link, StaticRoute route) {
        return new Setting.Route(
                Setting.MAIN_TABLE,
                route.prefix().address().toInetAddress(),
                route.prefix().length(),
                Optional.of(route.via().toInetAddress()),
                link.index(),
                route.onLink(),
                route.metric());
    }

    /** The link, brought up if it is new. One that the operator has since set down stays down. */
    private Optional<Link> enabled(String name) {
        return links.named(name)
                .filter(link -> enabledOnce.add(link.index())
                        ? attempt(() -> netlink.enable(link, QUEUE_PACKETS))
                        : link.enabled());
    }

    private static void setSwitches(InterfaceConfig port, boolean ipv6) {
        String name = port.name();
        setSwitch("ipv4", name, "forwarding", true);
        setSwitch("ipv4", name, "send_redirects", false);
        setSwitch("ipv4", name, "ignore_routes_with_linkdown", true);
        if (port.rsvp().isPresent()) {
            // A Path keeps the ingress as its source, on whatever route it comes, even a loop back to the ingress.
            setSwitch("ipv4", name, "rp_filter", false);
            setSwitch("ipv4", name, "accept_local", true);
        }
        if (ipv6) {
            setSwitch("ipv6", "all", "forwarding", true);
            setSwitch("ipv6", name, "accept_dad", false);
            setSwitch("ipv6", name, "ignore_routes_with_linkdown", true);
        }
        if (Files.exists(Path.of("/proc/sys/net/ipv6"))) {
            setSwitch("ipv6", name, "disable_ipv6", !ipv6);
        }
    }

    private static void setSwitch(String family, String link, String name, boolean on) {
        Path file = Path.of("/proc/sys/net", family, "conf", link, name);
        String value = on ? "1" : "0";
        try {
            // Writing some of them, even unchanged, flushes routes.
            if (!Files.readAllLines(file).equals(List.of(value))) {
                Files.writeString(file, value);
            }
        } catch (NoSuchFileException e) {
            LOG.debug("{} went with its fast path; its return brings another reconciliation", link);
        } catch (IOException e) {
            LOG.warn("cannot set {} to {}: {}", file, value, e.getClass().getSimpleName());
        }
    }

    private interface Change {
        void make() throws KernelException;
    }

    /** A link can vanish at any moment. Its return brings another reconciliation. */
    private static boolean attempt(Change change) {
        try {
            change.make();
            return true;
        } catch (KernelException e) {
            LOG.warn("{}", e.getMessage());
            return false;
        }
    }
}
