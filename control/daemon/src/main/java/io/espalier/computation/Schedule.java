package io.espalier.computation;

import io.espalier.address.IpAddress;
import io.espalier.config.TunnelConfig;
import io.espalier.journal.Event;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides which tunnel is computed when, and gives the outcomes to the engine. For the control thread alone. */
final class Schedule {
    private static final int MOST_REPAIRS_AT_ONCE = 32;

    /** @param gain the percentage that is worth a move */
    private record Wish(String tunnel, int gain, boolean force, CompletableFuture<Reoptimization> answer) {}

    private final Workers workers;
    private final SavedPaths saved;
    private final Signalling signalling;
    private final Consumer<Event> events;
    private final Set<String> due = new LinkedHashSet<>();
    private final Set<String> inRepair = new HashSet<>();
    private final Deque<Wish> wishes = new ArrayDeque<>();
    private Map<String, ComputedTunnel> tunnels = Map.of();
    private boolean improving;
    private long nowNs;

    Schedule(Workers workers, SavedPaths saved, Signalling signalling, Consumer<Event> events) {
        this.workers = workers;
        this.saved = saved;
        this.signalling = signalling;
        this.events = events;
    }

    @Nullable
    ComputedTunnel tunnel(String name) {
        return tunnels.get(name);
    }

    /** @param wanted the tunnels that have leaves to compute */
    void configure(List<TunnelConfig> wanted) {
        Map<String, ComputedTunnel> next = new LinkedHashMap<>();
        for (TunnelConfig config : wanted) {
            String name = config.tunnel().name();
            ComputedTunnel tunnel = tunnels.get(name);
            if (tunnel == null) {
                tunnel = new ComputedTunnel(config, saved.of(name));
                due.add(name);
            } else if (!tunnel.config().equals(config)) {
                if (tunnel.config().goals().objective() != config.goals().objective()) {
                    wishes.add(new Wish(name, 0, false, new CompletableFuture<>()));
                }
                tunnel.configure(config);
                saved.put(name, tunnel.paths());
                due.add(name);
            }
            next.put(name, tunnel);
        }
        tunnels = next;
        saved.retain(next.keySet());
    }

    void mend(String tunnel) {
        due.add(tunnel);
    }

    void mendAll() {
        due.addAll(tunnels.keySet());
    }

    /** Goes before the timer's work, takes any gain, and tries again the places that have failed. */
    CompletableFuture<Reoptimization> improveNow(ComputedTunnel tunnel, boolean force) {
        tunnel.forgetPastFailures();
        Wish wish = new Wish(tunnel.name(), 0, force, new CompletableFuture<>());
        wishes.addFirst(wish);
        return wish.answer();
    }

    void improveAll(int gain) {
        if (wishes.isEmpty()) {
            tunnels.keySet().forEach(name -> wishes.add(new Wish(name, gain, false, new CompletableFuture<>())));
        }
    }

    void expireFailures(long atNs) {
        tunnels.values().stream().filter(tunnel -> tunnel.expire(atNs)).forEach(tunnel -> due.add(tunnel.name()));
    }

    /** Starts a bounded amount of what is due. Without a database, only what needs none. */
    void dispatch(@Nullable Vantage vantage, long newNowNs) {
        nowNs = newNowNs;
        Iterator<String> names = due.iterator();
        while (vantage != null && names.hasNext() && inRepair.size() < MOST_REPAIRS_AT_ONCE) {
            String name = names.next();
            if (!inRepair.contains(name)) {
                names.remove();
                Optional.ofNullable(tunnels.get(name)).ifPresent(tunnel -> repair(tunnel, vantage));
            }
        }
        while (!improving && !wishes.isEmpty()) {
            improve(wishes.remove(), vantage);
        }
    }

    private void repair(ComputedTunnel tunnel, Vantage vantage) {
        TreeTask task = tunnel.task();
        long revision = tunnel.revision();
        inRepair.add(tunnel.name());
        workers.submit(Workers.Lane.REPAIRS, () -> task.mend(vantage), result -> {
            inRepair.remove(tunnel.name());
            if (!isCurrent(tunnel, revision)) {
                due.add(tunnel.name());
            } else if (result.isPresent() && !adopt(tunnel, result.get()) && tunnel.takeNeedForNewLsp()) {
                signalling.signalAfresh(tunnel.name());
            }
        });
    }

    private void improve(Wish wish, @Nullable Vantage vantage) {
        ComputedTunnel tunnel = tunnels.get(wish.tunnel());
        Reoptimization nothing = new Reoptimization(wish.tunnel(), false, null, null);
        if (tunnel == null || vantage == null) {
            wish.answer().complete(nothing);
            return;
        }
        TreeTask task = tunnel.task();
        long revision = tunnel.revision();
        improving = true;
        workers.submit(Workers.Lane.IMPROVEMENTS, () -> task.improve(vantage, wish.gain()), result -> {
            improving = false;
            if (isCurrent(tunnel, revision)) {
                wish.answer()
                        .complete(result.map(outcome -> grant(wish, tunnel, outcome))
                                .orElse(nothing));
            } else {
                wishes.add(wish);
            }
        });
    }

    private Reoptimization grant(Wish wish, ComputedTunnel tunnel, TreeTask.Outcome outcome) {
        Map<IpAddress, List<IpAddress>> before = tunnel.paths();
        boolean moved = adopt(tunnel, outcome) && !before.equals(tunnel.paths());
        if (!moved && wish.force()) {
            signalling.signalAfresh(tunnel.name());
        }
        return new Reoptimization(tunnel.name(), moved || wish.force(), outcome.costBefore(), outcome.cost());
    }

    private boolean isCurrent(ComputedTunnel tunnel, long revision) {
        return tunnel.equals(tunnels.get(tunnel.name())) && tunnel.revision() == revision;
    }

    private boolean adopt(ComputedTunnel tunnel, TreeTask.Outcome outcome) {
        Map<IpAddress, List<IpAddress>> paths = tunnel.paths();
        Map<IpAddress, String> obstacles = tunnel.obstacles();
        if (!tunnel.adopt(outcome, nowNs)) {
            return false;
        }
        String name = tunnel.name();
        long routed = outcome.paths().entrySet().stream()
                .filter(path -> !path.getValue().equals(paths.get(path.getKey())))
                .count();
        if (routed > 0) {
            events.accept(Event.now(
                    "tree-computed",
                    name + ": new paths for " + routed + " of "
                            + tunnel.config().tunnel().leaves().size() + " leaves; the tree costs " + outcome.cost(),
                    Map.of("name", name, "leaves", routed, "cost", outcome.cost())));
        }
        outcome.obstacles().forEach((leaf, why) -> {
            if (!obstacles.containsKey(leaf)) {
                String fate = tunnel.paths().containsKey(leaf)
                        ? " stays on its old path, for want of another: "
                        : " has no path: ";
                events.accept(Event.now(
                        "no-path",
                        name + ": leaf " + leaf + fate + why,
                        Map.of("name", name, "leaf", leaf, "obstacle", why)));
            }
        });
        saved.put(name, tunnel.paths());
        signalling.route(name, tunnel.leaves());
        return true;
    }
}
