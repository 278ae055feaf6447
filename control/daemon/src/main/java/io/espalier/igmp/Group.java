package io.espalier.igmp;

import io.espalier.address.IpAddress;
import io.espalier.igmp.Message.Entry;
import io.espalier.igmp.Message.Kind;
import io.espalier.igmp.Message.Query;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One group on one link: the tables of RFC 3376 §6.4. Its timers are kept as deadlines. It is in EXCLUDE mode while the
 * group timer runs, and a source whose timer has stopped is then excluded.
 */
final class Group extends Timer {
    private static final long STOPPED = Long.MIN_VALUE;

    private static final class Source {
        long untilNs;
        int queriesLeft;

        Source(long untilNs) {
            this.untilNs = untilNs;
        }
    }

    private final Querier querier;
    private final IpAddress address;
    private final Map<IpAddress, Source> sources = new LinkedHashMap<>(2);
    private final Timer nextQuery = Timer.of(this::query);
    private Filter filter = Filter.NOTHING;
    private IpAddress lastReporter;
    private long untilNs = STOPPED;
    private long v1UntilNs = STOPPED;
    private long v2UntilNs = STOPPED;
    private int queriesLeft;

    Group(Querier querier, IpAddress address, IpAddress reporter) {
        this.querier = querier;
        this.address = address;
        this.lastReporter = reporter;
    }

    void record(Entry entry, Version version, IpAddress reporter) {
        age();
        long freshNs = nowNs() + querier.membershipNs();
        if (entry.kind() == Kind.IS_EXCLUDE) {
            v1UntilNs = version == Version.V1 ? freshNs : v1UntilNs;
            v2UntilNs = version == Version.V2 ? freshNs : v2UntilNs;
        }
        // §7.3.2: while older hosts listen, nobody can shut out a source, and with the oldest nobody can leave.
        Version oldest = version();
        boolean ignored = (entry.kind() == Kind.BLOCK && oldest != Version.V3)
                || (entry.kind() == Kind.TO_INCLUDE && oldest == Version.V1);
        if (!ignored) {
            lastReporter = reporter;
            boolean withoutSources = entry.kind() == Kind.TO_EXCLUDE && oldest != Version.V3;
            apply(entry.kind(), withoutSources ? Set.of() : new LinkedHashSet<>(entry.sources()), freshNs);
        }
        settle();
    }

    /** §6.6.1: another router's question shortens the timers as one of our own would. */
    void overhear(Query query) {
        age();
        // RFC 2236 §3: the hosts have as long as the question gave them.
        long waitNs = Math.max(querier.lastMemberNs(), query.responseTime().toNanos() * querier.robustness());
        if (query.sources().isEmpty()) {
            untilNs = Math.min(untilNs, nowNs() + waitNs);
        }
        for (IpAddress named : query.sources()) {
            Source source = sources.get(named);
            if (source != null) {
                source.untilNs = Math.min(source.untilNs, nowNs() + waitNs);
            }
        }
        settle();
    }

    void close() {
        untilNs = STOPPED;
        drop(source -> true);
        settle();
    }

    GroupStatus status() {
        long lastNs =
                sources.values().stream().mapToLong(source -> source.untilNs).reduce(untilNs, Math::max);
        return new GroupStatus(
                address, filter, version(), lastReporter, Duration.ofNanos(Math.max(0, lastNs - nowNs())));
    }

    @Override
    protected void expire() {
        age();
        settle();
    }

    private void apply(Kind kind, Set<IpAddress> named, long freshNs) {
        switch (kind) {
            case IS_INCLUDE, ALLOW -> refresh(named, freshNs);
            case TO_INCLUDE -> {
                refresh(named, freshNs);
                ask(true, source -> !named.contains(source));
            }
            case BLOCK -> {
                if (untilNs != STOPPED) {
                    add(named, untilNs);
                }
                ask(false, named::contains);
            }
            case IS_EXCLUDE, TO_EXCLUDE -> {
                drop(source -> !named.contains(source));
                add(named, kind == Kind.IS_EXCLUDE && untilNs != STOPPED ? freshNs : untilNs);
                untilNs = freshNs;
                ask(false, source -> kind == Kind.TO_EXCLUDE);
            }
        }
    }

    private void refresh(Set<IpAddress> named, long freshNs) {
        add(named, freshNs);
        sources.forEach((source, state) -> state.untilNs = named.contains(source) ? freshNs : state.untilNs);
    }

    /** Records those that are new, as far as there is room. */
    private void add(Set<IpAddress> named, long sourceUntilNs) {
        for (IpAddress source : named) {
            if (sources.containsKey(source)) {
                continue;
            }
            if (sources.size() < Quota.SOURCES_OF_GROUP && querier.quota().take()) {
                sources.put(source, new Source(sourceUntilNs));
            } else {
                querier.listener().overflowed();
            }
        }
    }

    private void drop(Predicate<IpAddress> which) {
        int before = sources.size();
        sources.keySet().removeIf(which);
        querier.quota().giveBack(before - sources.size());
    }

    /** §6.6.3: asks whether anyone still wants the group, or these sources. What is being asked is not asked anew. */
    private void ask(boolean forGroup, Predicate<IpAddress> which) {
        if (!querier.isElected()) {
            return;
        }
        long soonNs = nowNs() + querier.lastMemberNs();
        boolean news = forGroup && untilNs > soonNs;
        if (news) {
            untilNs = soonNs;
            queriesLeft = querier.robustness();
        }
        boolean canNameSources = querier.attachment().settings().version() == Version.V3;
        for (Map.Entry<IpAddress, Source> each : sources.entrySet()) {
            if (canNameSources && each.getValue().untilNs > soonNs && which.test(each.getKey())) {
                each.getValue().untilNs = soonNs;
                each.getValue().queriesLeft = querier.robustness();
                news = true;
            }
        }
        if (news) {
            querier.timers().set(nextQuery, 0);
        }
    }

    private void query() {
        long soonNs = nowNs() + querier.lastMemberNs();
        if (queriesLeft > 0) {
            queriesLeft--;
            querier.query(address, List.of(), untilNs > soonNs);
        }
        List<IpAddress> answered = new ArrayList<>();
        List<IpAddress> inDoubt = new ArrayList<>();
        sources.forEach((source, state) -> {
            if (state.queriesLeft > 0) {
                state.queriesLeft--;
                (state.untilNs > soonNs ? answered : inDoubt).add(source);
            }
        });
        if (!answered.isEmpty()) {
            querier.query(address, answered, true);
        }
        if (!inDoubt.isEmpty()) {
            querier.query(address, inDoubt, false);
        }
        if (queriesLeft > 0 || sources.values().stream().anyMatch(source -> source.queriesLeft > 0)) {
            querier.timers().set(nextQuery, Querier.LAST_MEMBER_INTERVAL.toNanos());
        }
    }

    /** §6.3 and §6.5: what follows from timers that have run out. */
    private void age() {
        sources.values().forEach(source -> source.untilNs = source.untilNs > nowNs() ? source.untilNs : STOPPED);
        if (untilNs <= nowNs()) {
            untilNs = STOPPED;
            int before = sources.size();
            sources.values().removeIf(source -> source.untilNs == STOPPED);
            querier.quota().giveBack(before - sources.size());
        }
    }

    /** Tells of any change, and waits for the next deadline or goes. */
    private void settle() {
        boolean excludes = untilNs != STOPPED;
        long nextNs = excludes ? untilNs : Long.MAX_VALUE;
        Set<IpAddress> listed = new LinkedHashSet<>();
        for (Map.Entry<IpAddress, Source> each : sources.entrySet()) {
            boolean running = each.getValue().untilNs != STOPPED;
            nextNs = running ? Math.min(nextNs, each.getValue().untilNs) : nextNs;
            if (running != excludes) {
                listed.add(each.getKey());
            }
        }
        if (excludes != filter.excludes() || !listed.equals(filter.sources())) {
            Filter before = filter;
            filter = new Filter(excludes, listed);
            querier.listener().changed(address, before, filter);
        }
        if (filter.wantsAny()) {
            querier.timers().set(this, nextNs - nowNs());
        } else {
            querier.timers().cancel(this);
            querier.timers().cancel(nextQuery);
            querier.quota().giveBack(1);
            querier.forget(address);
        }
    }

    private Version version() {
        return v1UntilNs > nowNs() ? Version.V1 : v2UntilNs > nowNs() ? Version.V2 : Version.V3;
    }

    private long nowNs() {
        return querier.timers().nowNs();
    }
}
