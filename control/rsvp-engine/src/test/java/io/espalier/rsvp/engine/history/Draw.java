package io.espalier.rsvp.engine.history;

import io.espalier.address.IpFamily;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Port;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Wire;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The random choices that histories are made of. */
final class Draw {
    static final long MEGABIT = 1_000_000;
    static final Duration REFRESH = Duration.ofSeconds(2);
    static final Duration RECOVERY = Duration.ofSeconds(10);

    private final SplittableRandom random;
    private final Network network;
    private final List<Router> routers;
    private final IpFamily family;

    /** Draws a connected network. Most are small, where things collide; one in 500 has up to 200 routers. */
    Draw(long seed) {
        random = new SplittableRandom(seed);
        network = new Network(random.nextLong())
                .set(options -> options.refresh(REFRESH)
                        .restartTime(Duration.ofSeconds(4))
                        .recoveryTime(RECOVERY)
                        .labelHoldDown(REFRESH));
        family = oneIn(6) ? IpFamily.IPV6 : IpFamily.IPV4;
        int size = seed % 500 == 100
                ? random.nextInt(150, 201)
                : seed % 50 == 0 ? random.nextInt(15, 40) : random.nextInt(3, 10);
        routers = IntStream.range(0, size)
                .mapToObj(index -> network.router("r" + index))
                .toList();
        for (int index = 1; index < size; index++) {
            connect(routers.get(index), routers.get(random.nextInt(index)));
        }
        for (int extra = random.nextInt(size + 1); extra > 0; extra--) {
            connect(IntStream.range(0, oneIn(8) ? 3 : 2)
                    .mapToObj(end -> router())
                    .distinct()
                    .toArray(Router[]::new));
        }
    }

    Network network() {
        return network;
    }

    List<Router> routers() {
        return routers;
    }

    boolean oneIn(int count) {
        return random.nextInt(count) == 0;
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    Router router() {
        return any(routers);
    }

    <T> T any(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** Some routers as leaves, along a random tree if {@code explicit} and else hop by hop. */
    List<Leaf> leaves(Router ingress, boolean explicit) {
        Map<Router, List<Hop>> ways = ways(ingress, null, null);
        int share = random.nextInt(1, 5);
        return routers.stream()
                .filter(router -> router != ingress && oneIn(share))
                .limit(40)
                .map(router -> new Leaf(router.id(family), explicit ? ways.get(router) : List.of()))
                .toList();
    }

    Leaf hopByHop(Router leaf) {
        return new Leaf(leaf.id(family), List.of());
    }

    /** Some kind of protection, for which the routers are given bypasses or a TE database. */
    Set<Tunnel.Option> protection() {
        Set<Tunnel.Option> options =
                EnumSet.of(oneIn(2) ? Tunnel.Option.LINK_PROTECTION : Tunnel.Option.NODE_PROTECTION);
        if (oneIn(3)) {
            options.add(Tunnel.Option.ONE_TO_ONE);
        }
        if (routers.size() < 8 && oneIn(2)) {
            bypassEverything();
        } else {
            network.withTeDatabase();
        }
        return options;
    }

    /** For each router, a bypass for each of its links, to the next router and to each one after that. */
    void bypassEverything() {
        for (Router router : routers) {
            List<Bypass> bypasses = new ArrayList<>();
            for (Port port : router.ports()) {
                for (Router next : neighbors(port.wire(), router)) {
                    Map<Router, List<Hop>> round = ways(router, port.wire(), null);
                    Map<Router, List<Hop>> past = ways(router, port.wire(), next);
                    Stream.concat(
                                    Stream.of(next),
                                    next.ports().stream().flatMap(far -> neighbors(far.wire(), next).stream()))
                            .distinct()
                            .filter(to -> to != router && (to == next ? round : past).containsKey(to))
                            .filter(to -> bypasses.stream()
                                    .noneMatch(known -> known.protects().equals(port.name())
                                            && to.owns(known.tail().to())))
                            .forEach(to -> bypasses.add(new Bypass(
                                    port.name(),
                                    new Leaf(to.id(family), (to == next ? round : past).get(to)),
                                    Constraints.NONE)));
                }
            }
            router.setBypasses(bypasses.toArray(Bypass[]::new));
        }
    }

    /** Strict hops along a random spanning tree that keeps off a wire and a router. */
    private Map<Router, List<Hop>> ways(Router from, Wire avoidedWire, Router avoidedRouter) {
        Map<Router, List<Hop>> ways = new LinkedHashMap<>(Map.of(from, List.of()));
        List<Router> open = new ArrayList<>(List.of(from));
        while (!open.isEmpty()) {
            Router router = open.remove(random.nextInt(Math.min(3, open.size())));
            for (Port own : router.ports()) {
                for (Port far :
                        own.wire() == avoidedWire ? List.<Port>of() : own.wire().ports()) {
                    if (far.router() != avoidedRouter && !ways.containsKey(far.router())) {
                        RsvpInterface.Unnumbered ends = far.config().unnumbered();
                        Hop hop = ends == null
                                ? Hop.strict(far.address(family))
                                : new Hop.Unnumbered(far.router().id(), ends.localId());
                        ways.put(
                                far.router(),
                                Stream.concat(ways.get(router).stream(), Stream.of(hop))
                                        .toList());
                        open.add(far.router());
                    }
                }
            }
        }
        return ways;
    }

    private static List<Router> neighbors(Wire wire, Router of) {
        return wire.ports().stream()
                .map(Port::router)
                .filter(router -> router != of)
                .toList();
    }

    private void connect(Router... ends) {
        if (ends.length < 2) {
            return;
        }
        int mtu = oneIn(4) ? (family == IpFamily.IPV4 ? 576 : 1280) : 1500;
        Wire wire = network.connect(ends).setMetric(random.nextInt(1, 4));
        wire.set(port -> port.mtu(mtu).refreshReduction(!oneIn(4)).singleLeaf(oneIn(8)));
        if (ends.length == 2 && family == IpFamily.IPV4 && oneIn(12)) {
            wire.unnumbered(network.wires().size(), 1000 + network.wires().size());
        }
    }
}
