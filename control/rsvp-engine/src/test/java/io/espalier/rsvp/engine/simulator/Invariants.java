package io.espalier.rsvp.engine.simulator;

import io.espalier.rsvp.engine.Engine;
import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What must hold in any network once it has settled. Each check throws {@link AssertionError}. */
public final class Invariants {
    private static final Duration LONGEST_LINGER = Duration.ofMinutes(6);

    private Invariants() {}

    /** Each leaf that is up gets one copy and nobody else any; no link carries two; each link is booked once. */
    public static void check(Network network) {
        for (Router router : network.routers()) {
            if (router.isRunning()) {
                List<LspStatus> lsps = router.lsps();
                router.tunnels()
                        .forEach(tunnel -> checkDelivery(
                                network, router, tunnel, activeLsp(lsps, tunnel).leaves()));
                checkBookings(router, lsps);
                checkEntries(router, lsps);
            }
        }
    }

    /** Every leaf of every tunnel is up. */
    public static void checkAllUp(Network network) {
        check(network);
        for (Router router : network.routers()) {
            List<LspStatus> lsps = router.tunnels().isEmpty() ? List.of() : router.lsps();
            for (Tunnel tunnel : router.tunnels()) {
                for (LeafStatus leaf : activeLsp(lsps, tunnel).leaves()) {
                    require(
                            leaf.state() == LeafStatus.State.UP,
                            () -> tunnel.name() + " at " + router + " has " + leaf);
                }
            }
        }
    }

    /** Removes every tunnel and segment, and checks that no LSP, label, booking or timer is left. */
    public static void checkCleanTeardown(Network network) {
        for (Router router : network.routers()) {
            router.tunnels().stream().map(Tunnel::name).toList().forEach(router::remove);
            router.setSegments();
            router.setBypasses();
        }
        network.settle(LONGEST_LINGER);
        for (Router router : network.routers()) {
            if (!router.isRunning()) {
                continue;
            }
            LabelRange labels = router.options().labels();
            require(router.lsps().isEmpty(), () -> router + " keeps " + router.lsps());
            require(
                    router.forwarding().entries().isEmpty(),
                    () -> router + " keeps " + router.forwarding().entries());
            require(router.ports().stream().allMatch(port -> port.booked() == 0), () -> router + " keeps a booking");
            require(
                    IntStream.rangeClosed(labels.first(), labels.last()).noneMatch(router.engine()::usesLabel),
                    () -> router + " keeps a label");
            require(
                    router.notes().isEmpty(),
                    () -> router + " keeps the notes " + router.notes().keySet());
            require(router.engine().poll(network.nowNs()) == Engine.NEVER, () -> router + " keeps a timer");
        }
    }

    /** The LSP that carries a tunnel's traffic. */
    public static LspStatus activeLsp(Router ingress, Tunnel tunnel) {
        return activeLsp(ingress.lsps(), tunnel);
    }

    private static LspStatus activeLsp(List<LspStatus> lsps, Tunnel tunnel) {
        return lsps.stream()
                .filter(lsp ->
                        lsp.role() == LspStatus.Role.INGRESS && lsp.name().equals(tunnel.name()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("there is no LSP for " + tunnel.name()));
    }

    private static void checkDelivery(Network network, Router ingress, Tunnel tunnel, List<LeafStatus> leaves) {
        Trace trace = Trace.of(ingress, tunnel.name());
        List<Router> up = leaves.stream()
                .filter(leaf -> leaf.state() == LeafStatus.State.UP)
                .map(leaf -> network.owner(leaf.to()))
                .toList();
        boolean silent = tunnel.options().contains(Tunnel.Option.ADMIN_DOWN)
                || (tunnel.options().contains(Tunnel.Option.INTEGRITY)
                        && up.size() < leaves.size()
                        && trace.receivers().isEmpty());
        List<Router> expected = silent ? List.of() : up;
        require(
                trace.receivers().size() == expected.size() && new HashSet<>(trace.receivers()).containsAll(expected),
                () -> tunnel.name() + " reaches " + trace.receivers() + ", not " + expected + "; " + trace.strays());
        require(trace.strays().isEmpty(), () -> tunnel.name() + ": " + trace.strays());
        // Segments and backups are LSPs of their own, and may well share a link with each other or with the tree.
        trace.crossings()
                .forEach((crossing, copies) -> require(
                        copies == 1 || carriesOthers(crossing.from().router()),
                        () -> tunnel.name() + " sends " + copies + " copies over " + crossing));
    }

    private static boolean carriesOthers(Router router) {
        return router.lsps().stream().anyMatch(lsp -> lsp.name().matches("segment .*|bypass .*|.* \\(detour\\)"));
    }

    /** Each tunnel, or in the FF style each LSP, books each next hop once, and for the most that it needs there. */
    private static void checkBookings(Router router, List<LspStatus> lsps) {
        for (Port port : router.ports()) {
            Map<List<Object>, Long> shared = new HashMap<>();
            long unshared = 0;
            boolean exact = true;
            for (LspStatus lsp : lsps) {
                // A leaf that is not up may hold a booking without a label, and a segment books for its trees.
                exact &= lsp.leaves().stream()
                        .allMatch(leaf -> leaf.state() == LeafStatus.State.UP || leaf.nextRetry() != null);
                for (Copy copy : lsp.branches()) {
                    if (copy.interfaceName().equals(port.name())) {
                        shared.merge(
                                List.of(lsp.tree(), copy.nextHop()),
                                isCarried(lsp, copy, lsps) ? 0 : lsp.bandwidth(),
                                Math::max);
                        unshared += lsp.bandwidth();
                    }
                }
            }
            long booked = port.booked();
            long least = shared.values().stream().mapToLong(Long::longValue).sum();
            long most = exact ? unshared : Long.MAX_VALUE;
            require(booked <= port.config().bandwidth(), () -> port + " is overbooked: " + booked);
            require(booked >= least && booked <= most, () -> port + " books " + booked + " for " + shared);
        }
    }

    /** Whether a copy goes on under the label of a segment, a bypass or a detour, or under that of the LSP that it backs up. */
    private static boolean isCarried(LspStatus lsp, Copy copy, List<LspStatus> lsps) {
        return lsps.stream()
                .filter(other -> other != lsp)
                .flatMap(other -> other.branches().stream())
                .anyMatch(other -> other.nextHop().equals(copy.nextHop())
                        && other.labels().get(0).equals(copy.labels().get(0)));
    }

    private static void checkEntries(Router router, List<LspStatus> lsps) {
        Set<Integer> labels = new HashSet<>();
        lsps.forEach(lsp -> lsp.upstreams().forEach(upstream -> labels.add(upstream.label())));
        for (ForwardingKey key : router.forwarding().entries().keySet()) {
            boolean wanted = key instanceof ForwardingKey.InLabel in
                    ? labels.contains(in.label())
                    : router.tunnels().stream().anyMatch(tunnel -> key.equals(new ForwardingKey.Head(tunnel.name())));
            require(wanted, () -> router + " has a stale entry for " + key);
        }
    }

    private static void require(boolean condition, Supplier<String> otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise.get());
        }
    }
}
