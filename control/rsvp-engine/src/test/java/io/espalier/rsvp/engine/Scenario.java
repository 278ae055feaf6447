package io.espalier.rsvp.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Bypass;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.simulator.Invariants;
import io.espalier.rsvp.engine.simulator.Network;
import io.espalier.rsvp.engine.simulator.Port;
import io.espalier.rsvp.engine.simulator.Router;
import io.espalier.rsvp.engine.simulator.Sent;
import io.espalier.rsvp.engine.simulator.Trace;
import io.espalier.rsvp.engine.simulator.Wire;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The words that the tests tell their stories in. Routers go by their names, and the tunnel is {@code tv} at A. */
abstract class Scenario {
    static final long MEGABIT = 1_000_000;

    Network network;

    void given(String chains) {
        network = Network.of(chains);
    }

    Router at(String name) {
        return network.router(name);
    }

    IpAddress id(String name) {
        return at(name).id();
    }

    List<IpAddress> ids(String names) {
        return words(names).map(this::id).toList();
    }

    Port port(String from, String to) {
        return at(from).portTo(at(to));
    }

    Wire wire(String one, String other) {
        return port(one, other).wire();
    }

    /** {@code "D"} is routed hop by hop; {@code "A-B-D"} names each link strictly; {@code "~C"} is a loose hop. */
    Leaf leaf(String path) {
        String[] names = path.split("-");
        List<Hop> hops = new ArrayList<>();
        for (int index = 1; index < names.length; index++) {
            hops.add(
                    names[index].startsWith("~")
                            ? Hop.loose(id(names[index].substring(1)))
                            : Hop.strict(port(names[index], names[index - 1].replace("~", ""))
                                    .address()));
        }
        return new Leaf(id(names[names.length - 1].replace("~", "")), hops);
    }

    Tunnel.Builder tunnel(String name, long id, String leaves) {
        return Tunnel.builder(name, id).leaves(words(leaves).map(this::leaf).toList());
    }

    Tunnel.Builder tv(String leaves, Tunnel.Option... options) {
        return tunnel("tv", 1, leaves).options(Set.of(options));
    }

    static Constraints megabits(long count) {
        return Constraints.NONE.withBandwidth(count * MEGABIT);
    }

    /** Configures a tunnel at A, and lets the messages run their course. */
    void signal(Tunnel.Builder tunnel) {
        at("A").put(tunnel.build());
        network.quiesce();
    }

    void pass(double seconds) {
        network.settle(Duration.ofMillis((long) (seconds * 1000)));
    }

    /** Who gets a packet of {@code tv}, in order of name, each as often as it does. */
    String receivers() {
        return receivers("tv");
    }

    String receivers(String tunnel) {
        return Trace.of(at("A"), tunnel).receivers().stream()
                .map(Router::toString)
                .sorted()
                .collect(Collectors.joining(" "));
    }

    int copiesOn(String from, String to) {
        return Trace.of(at("A"), "tv").crossings().getOrDefault(new Trace.Crossing(port(from, to), port(to, from)), 0);
    }

    /** From now on, fails the test at any instant at which one of these leaves would not get exactly one copy. */
    void guard(String leaves) {
        network.afterEachForwardingChange(() -> {
            Trace trace = Trace.of(at("A"), "tv");
            words(leaves)
                    .forEach(name -> assertThat(trace.deliveriesAt(at(name)))
                            .as("copies at " + name)
                            .isEqualTo(1));
        });
    }

    List<Sent> sent(MessageType type) {
        return network.capture().stream().filter(sent -> sent.type() == type).toList();
    }

    List<Sent> sent(String from, String to, MessageType type) {
        return sent(type).stream()
                .filter(sent -> sent.from() == at(from) && sent.to() == at(to))
                .toList();
    }

    Sent last(String from, String to, MessageType type) {
        List<Sent> all = sent(from, to, type);
        assertThat(all).as("%s from %s to %s", type, from, to).isNotEmpty();
        return all.get(all.size() - 1);
    }

    /** From now on, changes the messages of one type that a router sends. */
    void rewrite(String from, MessageType type, Function<Sent, RsvpMessage> how) {
        network.rewrite(sent -> sent.from() == at(from) && sent.type() == type ? how.apply(sent) : sent.message());
    }

    /** From now on, loses every message of one type that a router sends. */
    void lose(String from, MessageType type) {
        network.drop(sent -> sent.from() == at(from) && sent.type() == type);
    }

    void inject(String from, String to, RsvpMessage message) {
        network.inject(at(from), at(to), message);
        network.quiesce();
    }

    /** Gives the first router of each path a bypass along it, for its link to another router: {@code "C:B-X-D"}. */
    void bypasses(String paths) {
        Map<String, List<Bypass>> byRouter = new LinkedHashMap<>();
        words(paths).map(word -> word.split(":")).forEach(parts -> {
            String head = parts[1].split("-")[0];
            byRouter.computeIfAbsent(head, name -> new ArrayList<>())
                    .add(new Bypass(port(head, parts[0]).name(), leaf(parts[1]), Constraints.NONE));
        });
        byRouter.forEach((name, all) -> at(name).setBypasses(all.toArray(Bypass[]::new)));
    }

    /** The oldest LSP of {@code tv} at a router. */
    LspStatus tvAt(String router) {
        return at(router).lsps().stream()
                .filter(lsp -> lsp.name().equals("tv"))
                .findFirst()
                .orElseThrow();
    }

    /** Has A put as many leaves in each Path as fit. */
    void packLeaves() {
        at("A").set(options -> options.packLeaves(true));
    }

    /** The names of so many leaves, L1 and on, which are each connected to a router. */
    String fanOut(String from, int count) {
        List<String> names =
                IntStream.rangeClosed(1, count).mapToObj(number -> "L" + number).toList();
        names.forEach(name -> network.connect(at(from), at(name)));
        return String.join(" ", names);
    }

    /** Checks the invariants with every leaf up, and again after teardown. */
    void assertHealthy() {
        Invariants.checkAllUp(network);
        Invariants.checkCleanTeardown(network);
    }

    void forgetMessages() {
        network.capture().clear();
    }

    void assertDown(String leaf, RsvpError error, String reporter) {
        LeafStatus status = at("A").leaf(at(leaf));
        assertThat(status.state()).isEqualTo(LeafStatus.State.DOWN);
        assertThat(new RsvpError(status.lastError().code(), status.lastError().value()))
                .isEqualTo(error);
        assertThat(status.lastError().reporter()).isEqualTo(id(reporter));
    }

    void withoutRefreshReduction() {
        network.wires().forEach(wire -> wire.set(port -> port.refreshReduction(false)));
    }

    static Stream<String> words(String text) {
        return Arrays.stream(text.split(" +")).filter(word -> !word.isEmpty());
    }
}
