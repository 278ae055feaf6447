package io.espalier.computation;

import static io.espalier.text.PlainText.quoted;
import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.api.RouterDirectories;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.config.TeConfig;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Suggestion;
import io.espalier.frr.LinkParameters;
import io.espalier.journal.Event;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.status.BandwidthStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.te.database.TeDatabase;
import io.espalier.text.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A router's path computation, as the control thread sees it. No call blocks. */
public final class PathComputation implements AutoCloseable {
    private static final long TEND_INTERVAL_NS = Duration.ofMillis(500).toNanos();
    private static final Feed.State UNREAD = new Feed.State(null, null);

    private final RouterDirectories directories;
    private final Signalling signalling;
    private final Consumer<Event> events;
    private final Workers workers = new Workers();
    private final Schedule schedule;
    private RouterConfig config;
    private Set<IpAddress> ownAddresses = Set.of();
    private @Nullable Feed feed;
    private Feed.State state = UNREAD;
    private @Nullable Vantage vantage;
    private long nextTendNs;
    private long lastImprovedNs;

    /** Starts reading the database. Signalling is told nothing before the first {@link #poll}. */
    public PathComputation(
            RouterConfig config,
            RouterDirectories directories,
            Executor writer,
            Signalling signalling,
            Consumer<Event> events) {
        this.config = config;
        this.directories = directories;
        this.signalling = signalling;
        this.events = events;
        SavedPaths saved = new SavedPaths(directories.computedPaths(), writer);
        schedule = new Schedule(workers, saved, signalling, events);
        configure(config);
    }

    /** Call it before the engine is given the configuration. */
    public void configure(RouterConfig next) {
        boolean sameSettings = config.te().equals(next.te());
        config = next;
        ownAddresses = next.ownAddresses().collect(Collectors.toSet());
        TeConfig te = next.te().orElse(null);
        if (feed != null && (te == null || !feed.serves(te, next.routerId()))) {
            feed.close();
            feed = null;
            state = UNREAD;
        }
        if (te != null && feed == null) {
            feed = new Feed(te, directories.runtime(), next.routerId());
        }
        schedule.configure(next.tunnels().stream()
                .filter(tunnel -> tunnel.tunnel().leaves().stream()
                        .anyMatch(leaf -> te != null
                                && leaf.path().isEmpty()
                                && te.covers(leaf.to().family())))
                .toList());
        if (!sameSettings || state.database() == null) {
            lookAgain();
        }
    }

    /** The tunnel with the paths that its leaves have been given. */
    public Tunnel routed(Tunnel tunnel) {
        ComputedTunnel computed = schedule.tunnel(tunnel.name());
        return computed == null ? tunnel : tunnel.withLeaves(computed.leaves());
    }

    /** Takes note of the engine's news. It may be called from inside the engine. */
    public void onEvent(LspEvent event) {
        ComputedTunnel tunnel = schedule.tunnel(event.name());
        boolean ours = tunnel != null && ownAddresses.contains(event.tree().ingress());
        if (ours && requireNonNull(tunnel).onEvent(event)) {
            schedule.mend(event.name());
        }
    }

    public boolean hasSource() {
        return feed != null;
    }

    /** Answers one of the engine's queries later. Until the database has been read, it knows no target. */
    public void computeRoutes(long id, RouteQuery query) {
        Vantage from = vantage != null ? vantage : new Vantage(config.routerId(), TeDatabase.EMPTY, Set.of());
        workers.submit(
                Workers.Lane.ROUTES,
                () -> from.answer(query),
                answer -> signalling.routesComputed(id, answer.orElse(new RouteAnswer(Map.of(), Set.of()))));
    }

    /**
     * Moves tunnels to better trees, where there are any.
     *
     * @param name of one tunnel, or empty for all
     * @param force whether to signal a new LSP even without a gain, which has loose hops expanded afresh
     */
    public CompletableFuture<List<Reoptimization>> reoptimize(String name, boolean force) {
        List<String> names =
                config.tunnels().stream().map(tunnel -> tunnel.tunnel().name()).toList();
        if (!name.isEmpty() && !names.contains(name)) {
            throw new BadInputException("no tunnel called " + quoted(name) + " starts here"
                    + (names.isEmpty() ? "" : "; " + Suggestion.among(names, name)));
        }
        if (feed != null && vantage == null) {
            throw new Failure("there is no TE database yet; 'espalier status' says why");
        }
        List<CompletableFuture<Reoptimization>> answers = (name.isEmpty() ? names : List.of(name))
                .stream().map(each -> reoptimizeOne(each, force)).toList();
        return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> answers.stream().map(CompletableFuture::join).toList());
    }

    /**
     * Takes in what the other threads have done, gives them more, and returns how much there was.
     *
     * @param bookings of the RSVP interfaces whose parameters the IGP should have; asked for only now and then
     */
    public int poll(long nowNs, Supplier<List<BandwidthStatus>> bookings) {
        if (feed != null) {
            take(feed.state());
            if (nowNs >= nextTendNs) {
                nextTendNs = nowNs + TEND_INTERVAL_NS;
                feed.advertise(ownLinks(bookings.get()));
                tend(config.te().orElseThrow(), nowNs);
            }
        }
        int work = workers.poll();
        schedule.dispatch(vantage, nowNs);
        return work;
    }

    /** Whether results are to come, which wake nobody. */
    public boolean isBusy() {
        return workers.isBusy();
    }

    public TeDatabase database() {
        return vantage == null ? TeDatabase.EMPTY : vantage.database();
    }

    /** Why the database is missing or out of date, if it is. */
    public Optional<String> problem() {
        return Optional.ofNullable(state.problem());
    }

    @Override
    public void close() {
        if (feed != null) {
            feed.close();
        }
        workers.close();
    }

    private CompletableFuture<Reoptimization> reoptimizeOne(String name, boolean force) {
        ComputedTunnel tunnel = schedule.tunnel(name);
        if (tunnel != null) {
            return schedule.improveNow(tunnel, force);
        }
        if (force) {
            signalling.signalAfresh(name);
        }
        return CompletableFuture.completedFuture(new Reoptimization(name, force, null, null));
    }

    @SuppressWarnings("ReferenceEquality") // The feed has compared the contents, on its own thread.
    private void take(Feed.State next) {
        Feed.State before = state;
        state = next;
        if (next.problem() != null && !next.problem().equals(before.problem())) {
            events.accept(Event.now("te-stale", next.problem(), Map.of()));
        } else if (next.problem() == null && before.problem() != null) {
            events.accept(Event.now("te-current", "the TE database is up to date", Map.of()));
        }
        if (next.database() != before.database()) {
            lookAgain();
            signalling.teDatabaseChanged();
        }
    }

    private void lookAgain() {
        TeDatabase database = state.database();
        vantage = config.te()
                .flatMap(te -> Optional.ofNullable(database)
                        .map(read -> new Vantage(config.routerId(), read, te.cannotBranch())))
                .orElse(null);
        schedule.mendAll();
    }

    private void tend(TeConfig te, long nowNs) {
        schedule.expireFailures(nowNs);
        if (!te.reoptimizeEvery().isZero()
                && nowNs - lastImprovedNs >= te.reoptimizeEvery().toNanos()) {
            lastImprovedNs = nowNs;
            schedule.improveAll(te.reoptimizeGain());
        }
    }

    private List<LinkParameters> ownLinks(List<BandwidthStatus> bookings) {
        Map<String, BandwidthStatus> byName =
                bookings.stream().collect(Collectors.toMap(BandwidthStatus::interfaceName, booking -> booking));
        List<LinkParameters> links = new ArrayList<>();
        for (InterfaceConfig port : config.interfaces()) {
            BandwidthStatus booking = byName.get(port.name());
            if (booking != null) {
                port.rsvp().ifPresent(link -> links.add(LinkParameters.of(link, port.teMetric(), booking)));
            }
        }
        return links;
    }
}
