package io.espalier.listeners;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.bindings.netlink.Link;
import io.espalier.bindings.socket.KernelException;
import io.espalier.bindings.socket.MembershipSocket;
import io.espalier.config.InterfaceConfig;
import io.espalier.config.RouterConfig;
import io.espalier.forwarding.Forwarding;
import io.espalier.igmp.Filter;
import io.espalier.igmp.Frames;
import io.espalier.igmp.GroupStatus;
import io.espalier.igmp.MalformedException;
import io.espalier.igmp.Message;
import io.espalier.igmp.Parser;
import io.espalier.igmp.Querier;
import io.espalier.igmp.Quota;
import io.espalier.kernel.Links;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.rsvp.engine.time.Timers;
import io.espalier.shm.event.Event.PortStatus;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listeners on all of a router's interfaces. For the control thread alone. */
public final class Listeners implements AutoCloseable {
    /** A group that has listeners, with the router that queries for it. */
    public record Membership(String port, IpAddress querier, GroupStatus group) {}

    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);
    private static final int MOST_PER_POLL = 64;

    private final MembershipSocket igmp = MembershipSocket.igmp();
    private final MembershipSocket mld = MembershipSocket.mld();
    private final Timers timers = new Timers(0);
    private final Quota quota = Quota.forRouter();
    private final Map<String, Edge> edges = new HashMap<>();
    private final Map<IgmpCounter, Long> counts = new EnumMap<>(IgmpCounter.class);
    private final Links links;
    private final Forwarding forwarding;
    private final Demand demand;
    private Map<String, InterfaceConfig> configured = Map.of();
    private boolean listening;

    /** @param wish told whether a tree with {@code join-for} is wanted */
    public Listeners(Links links, Forwarding forwarding, BiConsumer<TreeId, Boolean> wish) throws KernelException {
        this.links = links;
        this.forwarding = forwarding;
        demand = new Demand(wish);
    }

    public List<Integer> fds() {
        return List.of(igmp.fd(), mld.fd());
    }

    /** Follow it with {@link #followLinks}. */
    public void configure(RouterConfig config) {
        configured = config.interfaces().stream()
                .filter(port -> port.igmp().isPresent())
                .collect(Collectors.toMap(InterfaceConfig::name, port -> port));
        demand.configure(
                config.receive(),
                memberships().stream()
                        .map(each -> new Demand.Heard(each.port(), each.group().group()))
                        .toList());
    }

    /** Starts to query where an interface has come up or has changed, and forgets the listeners of one that is down. */
    public void followLinks(Predicate<String> isUp, long nowNs) {
        timers.advanceTo(nowNs);
        for (String name : List.copyOf(edges.keySet())) {
            if (!configured.containsKey(name) || !isUp.test(name)) {
                edges.remove(name).queriers.values().forEach(Querier::stop);
            }
        }
        configured.forEach((name, config) -> {
            PortStatus port = forwarding.ports().get(name);
            Link link = links.named(name).filter(Link::carrier).orElse(null);
            if (port != null && link != null && isUp.test(name)) {
                listen();
                edges.computeIfAbsent(name, Edge::new)
                        .attach(config, link.index(), port.mac().bits());
            }
        });
    }

    /** Does a bounded amount of work, and returns how many frames it read. */
    public int poll(long nowNs) throws KernelException {
        timers.advanceTo(nowNs);
        int frames = listening ? igmp.receive(MOST_PER_POLL, this::take) + mld.receive(MOST_PER_POLL, this::take) : 0;
        timers.expireDue(MOST_PER_POLL);
        return frames;
    }

    /** When to poll again if nothing arrives. */
    public long dueNs() {
        return timers.nextDueNs();
    }

    public List<Membership> memberships() {
        return edges.values().stream()
                .flatMap(edge -> edge.queriers.values().stream()
                        .flatMap(querier ->
                                querier.groups().map(group -> new Membership(edge.name, querier.elected(), group))))
                .toList();
    }

    public long count(IgmpCounter counter) {
        return counts.getOrDefault(counter, 0L);
    }

    @Override
    public void close() {
        igmp.close();
        mld.close();
    }

    private void listen() {
        if (!listening) {
            listening = true;
            try {
                igmp.listen();
                mld.listen();
            } catch (KernelException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
        }
    }

    private void take(int interfaceIndex, ByteBuffer frame) {
        Edge edge = links.numbered(interfaceIndex)
                .map(link -> edges.get(link.name()))
                .orElse(null);
        try {
            if (edge != null) {
                Parser.parse(frame).ifPresent(edge::receive);
            }
        } catch (MalformedException e) {
            LOG.debug("IGMP or MLD on interface {}: {}", interfaceIndex, e.getMessage());
            add(IgmpCounter.DROPPED_MALFORMED);
        }
    }

    private void add(IgmpCounter counter) {
        counts.merge(counter, 1L, Long::sum);
    }

    /** An interface that is up, with a querier for each IP version. */
    private final class Edge implements Querier.Listener {
        final String name;
        final Map<IpFamily, Querier> queriers = new EnumMap<>(IpFamily.class);
        private final Quota share = quota.forInterface();
        private int index;
        private long mac;

        Edge(String name) {
            this.name = name;
        }

        /** A host interface is new after each start of the fast path, and reports may have been missed meanwhile. */
        void attach(InterfaceConfig config, int newIndex, long newMac) {
            boolean isNew = newIndex != index;
            index = newIndex;
            mac = newMac;
            for (IpFamily family : IpFamily.values()) {
                Querier.Attachment own = new Querier.Attachment(
                        source(config, family),
                        config.port().mtu(),
                        config.igmp().orElseThrow());
                Querier querier = queriers.computeIfAbsent(family, unused -> new Querier(own, timers, share, this));
                if (isNew || !own.equals(querier.attachment())) {
                    querier.start(own);
                }
            }
        }

        void receive(Message message) {
            add(message instanceof Message.Query ? IgmpCounter.QUERIES_RECEIVED : IgmpCounter.REPORTS_RECEIVED);
            Querier querier = queriers.get(message.from().family());
            if (querier != null) {
                querier.receive(message);
            }
        }

        @Override
        public void send(Message.Query query) {
            try {
                boolean sent = (query.from().isIpv4() ? igmp : mld).send(index, Frames.of(query, mac));
                add(sent ? IgmpCounter.QUERIES_SENT : IgmpCounter.DROPPED_SEND_FAILED);
            } catch (KernelException e) {
                LOG.debug("a query on {}: {}", name, e.getMessage());
                add(IgmpCounter.DROPPED_SEND_FAILED);
            }
        }

        @Override
        public void changed(IpAddress group, Filter before, Filter after) {
            forwarding.filter(name, group, after);
            if (!before.wantsAny()) {
                demand.add(new Demand.Heard(name, group));
            } else if (!after.wantsAny()) {
                demand.remove(new Demand.Heard(name, group));
            }
        }

        @Override
        public void overflowed() {
            add(IgmpCounter.DROPPED_OVER_LIMIT);
        }

        private IpAddress source(InterfaceConfig config, IpFamily family) {
            return family == IpFamily.IPV6
                    ? Frames.linkLocal(mac)
                    : config.addresses().stream()
                            .map(IpPrefix::address)
                            .filter(IpAddress::isIpv4)
                            .findFirst()
                            .orElse(IpAddress.unspecified(family));
        }
    }
}
