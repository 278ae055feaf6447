package io.espalier.igmp;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.igmp.Message.Entry;
import io.espalier.igmp.Message.Query;
import io.espalier.igmp.Message.Report;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.time.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The router on one link, in one IP version. It follows the listeners, and queries them unless another router does. */
public final class Querier {
    /** Told of what the querier does and learns. It must not call back. */
    public interface Listener {
        void send(Query query);

        void changed(IpAddress group, Filter before, Filter after);

        /** A group or a source was not recorded, for want of room. */
        void overflowed();
    }

    /**
     * The router's end of a link.
     *
     * @param address the source of its queries; unspecified on a link where it has no IPv4 address
     */
    public record Attachment(IpAddress address, int mtu, QuerierSettings settings) {}

    // The defaults of RFC 3376 §8.
    static final Duration LAST_MEMBER_INTERVAL = Duration.ofSeconds(1);
    private static final Duration RESPONSE_TIME = Duration.ofSeconds(10);
    private static final int ROBUSTNESS = 2;

    /** The first query asks for haste, since nothing is delivered to a listener until it has answered. */
    private static final Duration FIRST_RESPONSE_TIME = Duration.ofSeconds(1);

    /** Later ones follow within the time that the fast path keeps the filters of an earlier control process. */
    private static final Duration STARTUP_INTERVAL = Duration.ofSeconds(3);

    private static final int STARTUP_QUERIES = 3;
    private static final IpPrefix LOCAL_GROUPS = IpPrefix.parse("224.0.0.0/24");

    private final Timers timers;
    private final Quota quota;
    private final Listener listener;
    private final Map<IpAddress, Group> groups = new HashMap<>();
    private final Timer generalQuery = Timer.of(this::queryAll);
    private final Timer otherQuerier = Timer.of(this::takeOver);
    private Attachment own;
    private IpAddress elected;
    private Duration interval;
    private int robustness = ROBUSTNESS;
    private int startupQueriesLeft;

    /** It is silent until {@link #start}. */
    public Querier(Attachment own, Timers timers, Quota quota, Listener listener) {
        this.own = own;
        this.timers = timers;
        this.quota = quota;
        this.listener = listener;
        elected = own.address();
        interval = own.settings().interval();
    }

    /** Claims the link and asks its hosts afresh. What is known of them stays. */
    public void start(Attachment attachment) {
        own = attachment;
        startupQueriesLeft = STARTUP_QUERIES;
        takeOver();
    }

    /** Falls silent, and forgets every listener. */
    public void stop() {
        timers.cancel(generalQuery);
        timers.cancel(otherQuerier);
        List.copyOf(groups.values()).forEach(Group::close);
    }

    public Attachment attachment() {
        return own;
    }

    /** The router that queries on the link. */
    public IpAddress elected() {
        return elected;
    }

    public Stream<GroupStatus> groups() {
        return groups.values().stream().map(Group::status);
    }

    /** Takes a message of its IP version. */
    public void receive(Message message) {
        if (message instanceof Report report) {
            report.entries().stream()
                    .filter(entry -> reachesBeyondLink(entry.group()))
                    .forEach(entry -> record(entry, report));
        } else if (message instanceof Query query) {
            overhear(query);
        }
    }

    Timers timers() {
        return timers;
    }

    Quota quota() {
        return quota;
    }

    Listener listener() {
        return listener;
    }

    boolean isElected() {
        return !otherQuerier.isSet();
    }

    int robustness() {
        return robustness;
    }

    /** The Group Membership Interval. */
    long membershipNs() {
        return interval.multipliedBy(robustness).plus(responseTime()).toNanos();
    }

    /** The Last Member Query Time. */
    long lastMemberNs() {
        return LAST_MEMBER_INTERVAL.toNanos() * robustness;
    }

    /** Asks for a group, or for these of its sources if there are any, in as many messages as that takes. */
    void query(IpAddress group, List<IpAddress> sources, boolean suppress) {
        int room = Frames.roomForSources(group.family(), own.mtu());
        for (int from = 0; from == 0 || from < sources.size(); from += room) {
            send(group, sources.subList(from, Math.min(from + room, sources.size())), LAST_MEMBER_INTERVAL, suppress);
        }
    }

    void forget(IpAddress group) {
        groups.remove(group);
    }

    /** RFC 5771 §4 and RFC 4291 §2.7. No tree carries the others. */
    private static boolean reachesBeyondLink(IpAddress group) {
        return group.isIpv4() ? !LOCAL_GROUPS.contains(group) : ((group.high() >>> 48) & 0xF) > 2;
    }

    private void record(Entry entry, Report report) {
        Group group = groups.get(entry.group());
        if (group == null) {
            boolean asks = switch (entry.kind()) {
                case IS_EXCLUDE, TO_EXCLUDE -> true;
                case BLOCK -> false;
                default -> !entry.sources().isEmpty();
            };
            if (!asks) {
                return;
            }
            if (!quota.take()) {
                listener.overflowed();
                return;
            }
            group = new Group(this, entry.group(), report.from());
            groups.put(entry.group(), group);
        }
        group.record(entry, report.version(), report.from());
    }

    /** RFC 3376 §6.6. A switch that queries from the unspecified address is no router, and never wins (RFC 4541). */
    private void overhear(Query query) {
        boolean beatsOwn = own.address().isUnspecified() || query.from().compareTo(own.address()) < 0;
        boolean beatsElected = isElected() || query.from().compareTo(elected) <= 0;
        if (!query.from().isUnspecified() && beatsOwn && beatsElected) {
            elected = query.from();
            robustness = query.robustness() == 0 ? ROBUSTNESS : query.robustness();
            interval = query.interval().isZero() ? own.settings().interval() : query.interval();
            timers.cancel(generalQuery);
            timers.set(otherQuerier, membershipNs() - responseTime().toNanos() / 2);
        }
        Group group = groups.get(query.group());
        if (group != null && !query.suppress()) {
            group.overhear(query);
        }
    }

    private void takeOver() {
        timers.cancel(otherQuerier);
        elected = own.address();
        robustness = ROBUSTNESS;
        interval = own.settings().interval();
        queryAll();
    }

    private void queryAll() {
        IpAddress everyGroup = IpAddress.unspecified(own.address().family());
        send(everyGroup, List.of(), startupQueriesLeft > 0 ? FIRST_RESPONSE_TIME : responseTime(), false);
        startupQueriesLeft = Math.max(0, startupQueriesLeft - 1);
        timers.set(generalQuery, (startupQueriesLeft > 0 ? shorter(STARTUP_INTERVAL, interval) : interval).toNanos());
    }

    private void send(IpAddress group, List<IpAddress> sources, Duration responseTime, boolean suppress) {
        listener.send(new Query(
                own.address(), own.settings().version(), group, sources, responseTime, suppress, robustness, interval));
    }

    private Duration responseTime() {
        return shorter(RESPONSE_TIME, interval.dividedBy(2));
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
