package io.espalier.forwarding;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.config.StaticLsp;
import io.espalier.igmp.Filter;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.host.ForwardingChange;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.host.Inheritance;
import io.espalier.rsvp.engine.host.Route;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.shm.command.Command;
import io.espalier.shm.event.Event;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fast path as the rest of control sees it. For one thread, on which every future also completes. */
@SuppressWarnings("FutureReturnValueIgnored") // The queue's futures never fail.
public final class Forwarding {
    /** Told of what the fast path has done. */
    public interface Listener {
        void onAcknowledged(long changeId);

        void onRefused(long changeId);

        /** BFD or a port has lost a neighbour, or it is back. */
        void onNeighbor(Route neighbor, boolean up);

        /** Told once, before the ports first settle, of the signalled entries that the fast path held already. */
        void onInherited(Map<ForwardingKey, Inheritance.Entry> entries);

        /** The configuration's ports have been opened, as far as they can be, or one has opened since. */
        void onPortsSettled();

        /** Keeps a note for the next control process, or forgets it. */
        void remember(String key, @Nullable Octets note);
    }

    /** Leaves the fast path time to tell of its BFD sessions, so that they are taken over and not swept. */
    static final Duration SWEEP_DELAY = Duration.ofSeconds(10);

    private static final String NO_FAST_PATH =
            "the fast path is not running; try again once 'espalier status' is content";
    private static final int TENDS_BETWEEN_COLLECTIONS = 10;

    private final CommandQueue queue;
    private final NextHops nextHops;
    private final ConfiguredState configured;
    private final SignalledState signalled;
    private final Reachability reachability;
    private final BfdSessions bfd;
    private final FilterState filters;
    private final Listener listener;
    private final Map<String, Event.PortStatus> ports = new HashMap<>();
    private RouterConfig config;
    private List<Command> leftovers;
    private Optional<Long> sweepAtNs = Optional.empty();
    private boolean inherited;
    private boolean ready;
    private boolean entriesChanged;
    private long tends;

    /**
     * Begins with no fast path.
     *
     * @param ring sends a command and gives its number, or a negative one if it could not
     * @param previous the configuration that a fast path which is already running may hold
     */
    public Forwarding(
            ToLongFunction<Command> ring,
            Resolver resolver,
            RouterConfig previous,
            RouterConfig config,
            Listener listener) {
        this.queue = new CommandQueue(ring);
        this.nextHops = new NextHops(queue, resolver, listener);
        this.reachability = new Reachability(listener);
        this.bfd = new BfdSessions(queue, nextHops, reachability);
        this.configured = new ConfiguredState(queue, nextHops);
        this.signalled = new SignalledState(queue, nextHops, listener);
        this.filters = new FilterState(queue);
        this.listener = listener;
        this.config = config;
        resolver.onResolved(nextHops::onResolved);
        Map<Command, Command> plan = configured.plan(config);
        leftovers = configured.plan(previous).keySet().stream()
                .filter(undo -> !plan.containsKey(undo))
                .toList();
        configured.keepOnly(plan);
        signalled.configure(config);
        bfd.configure(config);
    }

    /**
     * Takes its own from among the last control process's notes. Call it before any event.
     *
     * @return the others, for the engine, which erases every note that it is given and does not write again
     */
    public Map<String, Octets> recall(Map<String, Octets> notes) {
        Map<String, Octets> others = new LinkedHashMap<>(notes);
        others.keySet().removeIf(nextHops::recall);
        return others;
    }

    public BfdSessions bfd() {
        return bfd;
    }

    /** The neighbours that the listener was last told are down. */
    public List<Route> lostNeighbors() {
        return reachability.down();
    }

    /** Says which sources of a group are delivered on an interface that has a querier. */
    public void filter(String port, IpAddress group, Filter filter) {
        filters.set(port, group, filter);
    }

    public void program(ForwardingChange change) {
        entriesChanged = true;
        signalled.program(change);
    }

    /**
     * Tries what a new configuration could be refused for: first its ports, then its static LSPs and matches. It removes
     * nothing. Follow it with {@link #configure}, of this configuration or of the old one.
     *
     * @return the first refusal, if there is one
     */
    public CompletableFuture<Optional<String>> prepare(RouterConfig next) {
        Map<Command, Command> before = configured.plan(config);
        Map<Command, Command> plan = configured.plan(next);
        // What was failing already, such as a port that is missing, is no reason to refuse another change.
        Predicate<Command> changed =
                undo -> plan.containsKey(undo) && !Objects.equals(plan.get(undo), before.get(undo));
        configured.add(plan, Command.OpenPort.class::isInstance);
        return firstRefusal(changed).thenCompose(refusal -> {
            if (refusal.isPresent()) {
                return CompletableFuture.completedFuture(refusal);
            }
            configured.add(configured.plan(next), command -> true);
            return firstRefusal(changed);
        });
    }

    /** Makes the fast path hold exactly this configuration. The future tells whether it lived to do so. */
    public CompletableFuture<Boolean> configure(RouterConfig next) {
        config = next;
        entriesChanged = true;
        Map<Command, Command> plan = configured.plan(next);
        configured.add(plan, command -> true);
        signalled.configure(next);
        bfd.configure(next);
        configured.keepOnly(plan);
        return settlePorts();
    }

    public void onEvent(Event event, long nowNs) {
        if (event instanceof Event.Answer answer) {
            queue.onAnswer(answer);
        } else if (event instanceof Event.PortStatus port) {
            if (ports.put(port.name(), port) == null && ready) {
                settlePorts();
            }
        } else if (event instanceof Event.BfdStatus status) {
            bfd.onStatus(status, nowNs);
        } else if (event instanceof Event.NextHopSwitched switched) {
            nextHops.neighbourOf(switched.id())
                    .ifPresent(
                            neighbor -> reachability.set(neighbor, Reachability.Sign.ON_BACKUP, switched.onBackup()));
        } else if (event instanceof Event.Connected connected) {
            onConnected(connected.fresh(), nowNs);
        } else if (event instanceof Event.Disconnected) {
            ready = false;
            ports.clear();
            reachability.clear(Reachability.Sign.ON_BACKUP);
            queue.setConnected(false);
        }
    }

    /** Sends the commands that are waiting, as far as the ring has room, and returns how many. */
    public int flush() {
        return queue.flush();
    }

    /** Call it about once a second. */
    public void tend(long nowNs) {
        nextHops.keepFresh();
        if (inherited && sweepAtNs.filter(dueNs -> nowNs - dueNs >= 0).isPresent()) {
            sweepAtNs = Optional.empty();
            queue.submit(new Command.Sweep());
        }
        if (!queue.isBusy() && !configured.refusals().isEmpty()) {
            configured.retryRefused();
        }
        if (++tends % TENDS_BETWEEN_COLLECTIONS == 0 && entriesChanged && inherited) {
            entriesChanged = false;
            nextHops.keepOnlyFor(Stream.concat(configured.entries(), signalled.entries()), bfd.nextHops());
        }
    }

    /** Puts an IP packet on the wire once for each copy. The future tells whether a fast path took them. */
    public CompletableFuture<Boolean> sendAlong(List<Copy> copies, int ttl, byte[] packet) {
        copies.forEach(copy -> queue.submit(new Command.Send(
                nextHops.neighbour(copy.interfaceName(), copy.nextHop()),
                copy.labels(),
                ttl,
                ByteBuffer.wrap(packet))));
        return queue.answered();
    }

    /** Asks now for the next hops that are not resolved. */
    public void resolveNextHops() {
        nextHops.keepFresh();
    }

    /** Whether a fast path is running, and has been given all that is wanted. */
    public boolean isReady() {
        return ready;
    }

    /** Whether commands wait for their answers. */
    public boolean isBusy() {
        return queue.isBusy();
    }

    /** The ports that are open. */
    public Map<String, Event.PortStatus> ports() {
        return Collections.unmodifiableMap(ports);
    }

    /** A sentence for each part of the configuration that the fast path has refused. */
    public List<String> problems() {
        return configured.refusals().values().stream().distinct().toList();
    }

    /**
     * The entries that the fast path holds, up to a limit. There are none while it is not running.
     *
     * @param trees null for all, static LSPs included
     */
    public CompletableFuture<List<EntryReport>> report(@Nullable Set<TreeId> trees, int limit) {
        List<EntryReport> reports = new ArrayList<>();
        List<StaticLsp> statics =
                trees == null ? config.staticLsps().stream().limit(limit).toList() : List.of();
        statics.forEach(lsp -> read(configured.install(lsp), lsp.name(), null, reports));
        signalled.latest().entrySet().stream()
                .filter(each -> trees == null || trees.contains(each.getValue().tree()))
                .limit((long) limit - statics.size())
                .forEach(each -> read(
                        signalled.install(each.getKey(), each.getValue()),
                        each.getKey() instanceof ForwardingKey.Head head ? head.tunnel() : null,
                        each.getValue().tree(),
                        reports));
        return queue.answered().thenApply(unused -> reports);
    }

    private void read(Command.Install entry, @Nullable String name, @Nullable TreeId tree, List<EntryReport> reports) {
        queue.submit(new Command.ReadTree(entry.key()), answer -> {
            if (answer instanceof Event.TreeCounts counts) {
                EntryReport.of(entry, name, tree, counts, nextHops).ifPresent(reports::add);
            }
        });
    }

    private void onConnected(boolean fresh, long nowNs) {
        queue.setConnected(true);
        if (!fresh) {
            leftovers.forEach(queue::submit);
        }
        leftovers = List.of();
        nextHops.resend();
        configured.resend();
        filters.resend();
        signalled.resend();
        bfd.resend();
        sweepAtNs = fresh ? Optional.empty() : Optional.of(nowNs + SWEEP_DELAY.toNanos());
        if (inherited) {
            settlePorts();
        } else if (fresh) {
            inherit(List.of());
        } else {
            Takeover.read(queue, this::inherit);
        }
    }

    private void inherit(List<Command.Install> entries) {
        inherited = true;
        entriesChanged = true;
        listener.onInherited(signalled.inherit(entries.stream()
                .filter(entry -> !configured.wants(new Command.Remove(entry.key())))
                .toList()));
        settlePorts();
    }

    private CompletableFuture<Boolean> settlePorts() {
        return queue.answered().thenApply(alive -> {
            if (alive && inherited) {
                ports.keySet().removeIf(name -> !configured.wants(new Command.ClosePort(name)));
                ready = true;
                listener.onPortsSettled();
            }
            return alive;
        });
    }

    private CompletableFuture<Optional<String>> firstRefusal(Predicate<Command> among) {
        return queue.answered()
                .thenApply(alive -> !alive
                        ? Optional.of(NO_FAST_PATH)
                        : configured.refusals().entrySet().stream()
                                .filter(each -> among.test(each.getKey()))
                                .map(Map.Entry::getValue)
                                .findFirst());
    }
}
