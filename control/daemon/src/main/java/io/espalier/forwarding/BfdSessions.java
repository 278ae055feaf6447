package io.espalier.forwarding;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.BfdConfig;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.forwarding.Reachability.Sign;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.shm.command.BfdSpec;
import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.event.BfdState;
import io.espalier.shm.event.Event.BfdStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which BFD sessions the fast path runs. One outlives the LSPs that it was started for, since only it can tell
 * when a lost neighbour is back.
 */
public final class BfdSessions {
    /** How long a session that is neither up nor wanted is kept. */
    static final Duration LINGER = Duration.ofMinutes(10);

    /** One session. Its status is null until the fast path has told it. */
    public record Session(Route neighbor, @Nullable BfdStatus status) {}

    private static final class Running {
        final BfdSpec spec;

        @Nullable
        BfdStatus status;

        long usedNs;

        Running(BfdSpec spec, @Nullable BfdStatus status, long usedNs) {
            this.spec = spec;
            this.status = status;
            this.usedNs = usedNs;
        }
    }

    private final CommandQueue queue;
    private final NextHops nextHops;
    private final Reachability reachability;
    private final Map<Route, Running> sessions = new LinkedHashMap<>();
    private final Map<String, InterfaceConfig> interfaces = new HashMap<>();

    BfdSessions(CommandQueue queue, NextHops nextHops, Reachability reachability) {
        this.queue = queue;
        this.nextHops = nextHops;
        this.reachability = reachability;
    }

    public List<Session> all() {
        return sessions.entrySet().stream()
                .map(each -> new Session(each.getKey(), each.getValue().status))
                .toList();
    }

    /** Sees to it that these RSVP neighbours and the configured ones are watched, where their interfaces ask for it. */
    public void watch(Supplier<List<Route>> rsvpNeighbors, long nowNs) {
        if (interfaces.isEmpty()) {
            return;
        }
        Stream<Route> configured = interfaces.values().stream()
                .flatMap(port ->
                        port.bfd().orElseThrow().neighbors().stream().map(peer -> new Route(port.name(), peer)));
        Stream.concat(configured, rsvpNeighbors.get().stream()).forEach(neighbor -> set(neighbor, nowNs));
        Map.copyOf(sessions).forEach((neighbor, running) -> {
            if (running.status != null && running.status.state() == BfdState.UP) {
                running.usedNs = nowNs;
            } else if (nowNs - running.usedNs > LINGER.toNanos()) {
                remove(neighbor);
            }
        });
    }

    void configure(RouterConfig config) {
        interfaces.clear();
        config.interfaces().stream()
                .filter(port -> port.bfd().isPresent())
                .forEach(port -> interfaces.put(port.name(), port));
        Map.copyOf(sessions).forEach((neighbor, running) -> set(neighbor, running.usedNs));
    }

    /** Also takes over a session that the last control process started. */
    void onStatus(BfdStatus status, long nowNs) {
        nextHops.neighbourOf(status.nextHop()).ifPresent(neighbor -> {
            set(neighbor, nowNs);
            Running running = sessions.get(neighbor);
            if (running == null) {
                return;
            }
            BfdStatus before = running.status;
            running.status = status;
            // A loss and a return that follow closely are told as one.
            if (before != null && status.losses() > before.losses()) {
                reachability.set(neighbor, Sign.BFD_LOST, true);
            }
            reachability.set(neighbor, Sign.BFD_LOST, status.lost());
        });
    }

    void resend() {
        sessions.values().forEach(running -> queue.submit(new Command.SetBfd(running.spec)));
    }

    Stream<NextHopId> nextHops() {
        return sessions.values().stream().map(running -> running.spec.nextHop());
    }

    private void set(Route neighbor, long nowNs) {
        Optional<BfdSpec> spec = specFor(neighbor);
        Running running = sessions.get(neighbor);
        if (spec.isEmpty()) {
            remove(neighbor);
        } else if (running != null && running.spec.equals(spec.get())) {
            running.usedNs = nowNs;
        } else {
            sessions.put(neighbor, new Running(spec.get(), running == null ? null : running.status, nowNs));
            queue.submit(new Command.SetBfd(spec.get()));
        }
    }

    private void remove(Route neighbor) {
        Running running = sessions.remove(neighbor);
        if (running != null) {
            queue.submit(new Command.RemoveBfd(running.spec.nextHop()));
            reachability.set(neighbor, Sign.BFD_LOST, false);
        }
    }

    private Optional<BfdSpec> specFor(Route neighbor) {
        InterfaceConfig port = interfaces.get(neighbor.interfaceName());
        if (port == null) {
            return Optional.empty();
        }
        BfdConfig bfd = port.bfd().orElseThrow();
        int intervalUs = (int) (bfd.interval().toNanos() / 1000);
        IpAddress peer = neighbor.nextHop();
        return port.addresses().stream()
                .filter(network -> network.contains(peer))
                .map(IpPrefix::address)
                .findFirst()
                .map(local -> new BfdSpec(
                        nextHops.neighbour(port.name(), peer),
                        local.toInetAddress(),
                        peer.toInetAddress(),
                        new BfdTimers(intervalUs, intervalUs, bfd.multiplier())));
    }
}
