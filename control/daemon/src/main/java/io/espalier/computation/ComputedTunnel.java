package io.espalier.computation;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.config.TunnelConfig;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LspEvent;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The paths that one tunnel has been given, and how they have fared. For the control thread alone. */
final class ComputedTunnel {
    /** How long the place of an error is avoided after the leaf has left it. */
    static final long AVOID_NS = Duration.ofSeconds(30).toNanos();

    /** The leaves that are up on each of its LSPs, oldest LSP first. */
    private final Map<Integer, Set<IpAddress>> lsps = new LinkedHashMap<>();
    /** The errors on the paths that leaves have now. */
    private final Map<IpAddress, Setback> failures = new HashMap<>();
    /** Those on paths that were given up, each with the time at which it is forgotten. */
    private final Map<Setback, Long> pastFailures = new HashMap<>();

    private TunnelConfig config;
    private Map<IpAddress, List<IpAddress>> paths;
    private Map<IpAddress, String> obstacles = Map.of();
    /** What the LSP that carries the traffic holds while another is signalled. */
    private Map<List<IpAddress>, Long> bookedBefore = Map.of();

    private int newestLsp = -1;
    private long revision;
    private boolean signalledAfresh;

    ComputedTunnel(TunnelConfig config, Map<IpAddress, List<IpAddress>> saved) {
        this.config = config;
        this.paths = onlyComputed(saved);
    }

    String name() {
        return config.tunnel().name();
    }

    TunnelConfig config() {
        return config;
    }

    Map<IpAddress, List<IpAddress>> paths() {
        return paths;
    }

    Map<IpAddress, String> obstacles() {
        return obstacles;
    }

    /** Changes whenever an outcome that was computed before has become useless. */
    long revision() {
        return revision;
    }

    /** The leaves for the engine. */
    List<Leaf> leaves() {
        return config.tunnel().leaves().stream()
                .map(leaf -> leaf.path().isEmpty() ? routed(leaf.to()) : leaf)
                .toList();
    }

    void configure(TunnelConfig next) {
        startChange();
        config = next;
        paths = onlyComputed(paths);
        obstacles = onlyComputed(obstacles);
        failures.keySet().retainAll(paths.keySet());
    }

    TreeTask task() {
        Set<IpAddress> sound = new HashSet<>(lsps.getOrDefault(newestLsp, Set.of()));
        sound.removeAll(failures.keySet());
        Set<Setback> setbacks = new HashSet<>(pastFailures.keySet());
        setbacks.addAll(failures.values());
        Map<List<IpAddress>, Long> booked = booked();
        if (lsps.size() > 1) {
            bookedBefore.forEach((route, bandwidth) -> booked.merge(route, bandwidth, Math::max));
        }
        return new TreeTask(config, paths, sound, setbacks, booked);
    }

    /** Returns whether anything has changed. A leaf that is up keeps its path, if the database offers none. */
    boolean adopt(TreeTask.Outcome outcome, long nowNs) {
        Map<IpAddress, List<IpAddress>> next = new HashMap<>(outcome.paths());
        paths.forEach((leaf, path) -> {
            if (lsps.values().stream().anyMatch(up -> up.contains(leaf))) {
                next.putIfAbsent(leaf, path);
            }
        });
        if (next.equals(paths) && outcome.obstacles().equals(obstacles)) {
            return false;
        }
        startChange();
        failures.entrySet().removeIf(failure -> {
            boolean left = !failure.getValue().path().equals(next.get(failure.getKey()));
            if (left) {
                pastFailures.put(failure.getValue(), nowNs + AVOID_NS);
            }
            return left;
        });
        paths = next;
        obstacles = outcome.obstacles();
        return true;
    }

    /** Follows the engine's news of the tunnel, and returns whether it calls for a computation. */
    boolean onEvent(LspEvent event) {
        if (event.kind() == LspEvent.Kind.LSP_REMOVED) {
            lsps.remove(event.lspId());
            return false;
        }
        Set<IpAddress> up = lsps.computeIfAbsent(event.lspId(), id -> {
            newestLsp = id;
            return new HashSet<>();
        });
        IpAddress leaf = event.leaf();
        if (leaf == null) {
            return false;
        }
        switch (event.kind()) {
            case LEAF_UP -> {
                up.add(leaf);
                if (event.lspId() == newestLsp) {
                    failures.remove(leaf);
                }
            }
            case LEAF_PRUNED -> lsps.values().forEach(each -> each.remove(leaf));
            case LEAF_DOWN -> up.remove(leaf);
            default -> {}
        }
        return noteFailure(event, leaf);
    }

    /**
     * Whether only a new LSP can help, which is said once for each set of paths. A computed tree never meets itself, so
     * a re-merge is with state that an earlier path has left behind.
     */
    boolean takeNeedForNewLsp() {
        boolean needed = !signalledAfresh && failures.values().stream().anyMatch(Setback::isReMerge);
        signalledAfresh |= needed;
        return needed;
    }

    /** Forgets old errors, and returns whether a leaf that is failing may now have another way. */
    boolean expire(long nowNs) {
        return pastFailures.values().removeIf(untilNs -> untilNs <= nowNs) && !failures.isEmpty();
    }

    void forgetPastFailures() {
        pastFailures.clear();
    }

    private boolean noteFailure(LspEvent event, IpAddress leaf) {
        Failure failure = event.failure();
        List<IpAddress> path = paths.get(leaf);
        if (failure == null || path == null) {
            return false;
        }
        RsvpError error = new RsvpError(failure.code(), failure.value());
        boolean lost = event.kind() == LspEvent.Kind.LEAF_DOWN || error.equals(RsvpError.LOCALLY_REPAIRED);
        if (lost && event.lspId() == newestLsp) {
            failures.put(leaf, new Setback(path, error, failure.reporter()));
        }
        return lost;
    }

    private void startChange() {
        revision++;
        signalledAfresh = false;
        if (lsps.size() <= 1) {
            bookedBefore = booked();
        }
    }

    /** A leaf books its bandwidth as its Path goes out, so it is taken to have it until it fails. */
    private Map<List<IpAddress>, Long> booked() {
        Map<List<IpAddress>, Long> booked = new HashMap<>();
        long bandwidth = config.tunnel().constraints().bandwidth();
        paths.forEach((leaf, path) -> {
            Setback failure = failures.get(leaf);
            if (failure == null || !failure.isRefusalOfBandwidth()) {
                booked.put(path, bandwidth);
            }
        });
        config.tunnel().leaves().forEach(leaf -> booked.put(TreeTask.strictStart(leaf), bandwidth));
        return booked;
    }

    private Leaf routed(IpAddress to) {
        List<IpAddress> path = paths.get(to);
        if (path != null) {
            return new Leaf(to, path.stream().map(Hop::strict).toList());
        }
        String obstacle = obstacles.get(to);
        return obstacle == null ? Leaf.awaitingPath(to) : new Leaf(to, List.of(), obstacle);
    }

    private <T> Map<IpAddress, T> onlyComputed(Map<IpAddress, T> byLeaf) {
        return config.tunnel().leaves().stream()
                .filter(leaf -> leaf.path().isEmpty() && byLeaf.containsKey(leaf.to()))
                .collect(Collectors.toMap(Leaf::to, leaf -> requireNonNull(byLeaf.get(leaf.to()))));
    }
}
