package io.espalier.rsvp.engine.node;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.RsvpOptions;
import io.espalier.rsvp.engine.host.Host;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timers;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.collections.MutableLong;
import org.jspecify.annotations.Nullable;

/** The router that the engine runs on. */
public final class Node {
    private final Host host;
    private final RouteQueries routeQueries;
    private final Timers timers;
    private final SplittableRandom random;
    private final Interner interner = new Interner();
    private final Map<Counter, MutableLong> counts = new EnumMap<>(Counter.class);
    private final Map<String, Link> links = new LinkedHashMap<>();
    private final Set<String> withoutCarrier = new HashSet<>();
    private final Set<IpAddress> addresses = new LinkedHashSet<>();
    private final Map<IpFamily, IpAddress> routerAddresses = new EnumMap<>(IpFamily.class);
    private Consumer<LspEvent> eventWatchers;
    private final Notes notes;
    private RsvpOptions options;
    private boolean recovering;

    public Node(RsvpOptions options, Host host, Map<String, Octets> inheritedNotes, long seed, long nowNs) {
        this.notes = new Notes(host, inheritedNotes);
        this.options = options;
        this.host = host;
        this.eventWatchers = host::report;
        this.routeQueries = new RouteQueries(host);
        this.timers = new Timers(nowNs);
        this.random = new SplittableRandom(seed);
    }

    /** Takes on a configuration, and tells whether it changes anything that signalled state depends on. */
    public boolean configure(EngineConfig config) {
        boolean changed = !options.equals(config.options());
        options = config.options();
        Map<String, Link> old = new HashMap<>(links);
        links.clear();
        for (RsvpInterface wanted : config.interfaces()) {
            Link link = old.remove(wanted.name());
            changed |= link == null || !link.config().equals(wanted);
            if (link != null && !keepsNeighbors(link.config(), wanted)) {
                link.setUp(false);
                link = null;
            }
            link = link == null ? new Link(wanted) : link;
            link.configure(wanted);
            link.setUp(!withoutCarrier.contains(wanted.name()));
            links.put(wanted.name(), link);
        }
        old.values().forEach(link -> link.setUp(false));
        return learnAddresses(config) || changed || !old.isEmpty();
    }

    /** Notes an interface's carrier, and tells whether that changes an RSVP link. */
    public boolean setCarrier(String interfaceName, boolean up) {
        boolean changed = up ? withoutCarrier.remove(interfaceName) : withoutCarrier.add(interfaceName);
        Link link = links.get(interfaceName);
        if (link != null) {
            link.setUp(up);
        }
        return changed && link != null;
    }

    public Host host() {
        return host;
    }

    /** Asks to be told of each event, after the host. The watcher is called in the middle of signalling, and must not change it. */
    public void watchEvents(Consumer<LspEvent> watcher) {
        eventWatchers = eventWatchers.andThen(watcher);
    }

    public void report(LspEvent event) {
        eventWatchers.accept(event);
    }

    public RouteQueries routeQueries() {
        return routeQueries;
    }

    public Notes notes() {
        return notes;
    }

    /** Whether the router is in the recovery period that follows a graceful restart. */
    public boolean isRecovering() {
        return recovering;
    }

    public void setRecovering(boolean value) {
        recovering = value;
    }

    public Timers timers() {
        return timers;
    }

    public long nowNs() {
        return timers.nowNs();
    }

    public SplittableRandom random() {
        return random;
    }

    public RsvpOptions options() {
        return options;
    }

    public TimeValues timeValues() {
        return new TimeValues(options.refresh().toMillis());
    }

    public Collection<Link> links() {
        return links.values();
    }

    public @Nullable Link link(String interfaceName) {
        return links.get(interfaceName);
    }

    /** The router ID, or what stands for it in the other IP version; all zeros if there is nothing. */
    public IpAddress routerAddress(IpFamily family) {
        IpAddress address = routerAddresses.get(family);
        return address != null ? address : IpAddress.unspecified(family);
    }

    /** The router address, or if that is the given one, another routable address of its IP version if there is any. */
    public IpAddress addressOtherThan(IpAddress taken) {
        IpAddress router = routerAddress(taken.family());
        if (!router.equals(taken)) {
            return router;
        }
        return links.values().stream()
                .flatMap(link -> Stream.ofNullable(link.routableAddress(taken.family())))
                .findFirst()
                .or(() -> addresses.stream()
                        .filter(own -> own.family() == taken.family() && !own.equals(taken))
                        .findFirst())
                .orElse(taken);
    }

    public boolean isLocal(IpAddress address) {
        return addresses.contains(address);
    }

    /** Whether this router is part of the abstract node that a hop names (RFC 3209 §4.3.2). */
    public boolean isPartOf(ExplicitHop hop) {
        if (hop instanceof ExplicitHop.Prefix named) {
            return named.prefix().isHost()
                    ? isLocal(named.address())
                    : addresses.stream().anyMatch(named.prefix()::contains);
        }
        return hop instanceof ExplicitHop.Unnumbered named
                && isLocal(named.link().routerId());
    }

    /** RFC 2205 §3.7: a time from half to one and a half refresh periods, so that routers do not fall into step. */
    public long nextRefreshNs() {
        return jittered(options.refresh().toNanos());
    }

    public long jittered(long meanNs) {
        return meanNs / 2 + random.nextLong(meanNs);
    }

    /** An equal value that is already in use, if there is one at hand. */
    public <T> T shared(T value) {
        return interner.intern(value);
    }

    public void count(Counter counter) {
        counts.computeIfAbsent(counter, key -> new MutableLong()).increment();
    }

    public long counted(Counter counter) {
        return counts.getOrDefault(counter, new MutableLong()).get();
    }

    private static boolean keepsNeighbors(RsvpInterface old, RsvpInterface wanted) {
        return wanted.addresses().containsAll(old.addresses()) && Objects.equals(old.unnumbered(), wanted.unnumbered());
    }

    private boolean learnAddresses(EngineConfig config) {
        List<IpAddress> old = List.copyOf(addresses);
        addresses.clear();
        routerAddresses.clear();
        addresses.add(config.routerId());
        addresses.addAll(config.otherAddresses());
        addresses.forEach(address -> routerAddresses.putIfAbsent(address.family(), address));
        for (Link link : links.values()) {
            link.config().addresses().forEach(prefix -> addresses.add(prefix.address()));
            for (IpFamily family : IpFamily.values()) {
                routerAddresses.computeIfAbsent(family, link::routableAddress);
            }
        }
        return !old.equals(List.copyOf(addresses));
    }
}
