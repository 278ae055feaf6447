package io.espalier.echo;

import static io.espalier.text.PlainText.quoted;

import io.espalier.address.IpAddress;
import io.espalier.api.ApiServer;
import io.espalier.config.RouterConfig;
import io.espalier.config.TunnelConfig;
import io.espalier.config.Units;
import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Suggestion;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Passage;
import io.espalier.shm.command.Limits;
import io.espalier.text.Failure;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;

/** The API's resource that sends one echo request into a tunnel and waits for the replies, on the caller's thread. */
public final class Prober implements ApiServer.Handler {
    private static final Duration USUAL_WAIT = Duration.ofSeconds(2);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
    private static final int HIGHEST_TTL = 255;

    /** Some of the API's threads must stay free for other callers. */
    private final Semaphore turns = new Semaphore(2);

    private final Ingress ingress;

    /** The router, from any thread. */
    public interface Ingress {
        RouterConfig config();

        List<Passage> lspsOf(String tunnel);

        void send(List<Copy> copies, int ttl, byte[] packet);
    }

    public Prober(Ingress ingress) {
        this.ingress = ingress;
    }

    @Override
    public Object answer(ApiServer.Request request) {
        String name = request.parameter("tunnel", "");
        RouterConfig config = ingress.config();
        Tunnel tunnel = find(name, config);
        Passage lsp = ingress.lspsOf(name).stream()
                .max(Comparator.comparingInt(passage -> leavesOf(passage).size()))
                .filter(passage -> !passage.ways().isEmpty())
                .orElseThrow(
                        () -> new Failure("tunnel " + quoted(name) + " has no leaf up; 'espalier show lsp' says why"));
        Set<IpAddress> up = leavesOf(lsp);
        Set<IpAddress> notUp =
                new TreeSet<>(tunnel.leaves().stream().map(Leaf::to).toList());
        notUp.removeAll(up);
        notUp.removeAll(lsp.endsAs());
        Optional<Audience> audience = audience(request, up, notUp);
        audience.ifPresent(who -> {
            notUp.clear();
            up.clear();
            up.add(who.address());
        });
        List<Copy> copies = lsp.ways().stream()
                .filter(way -> audience.filter(Audience::alongTheWay)
                        .map(who -> way.leaves().contains(who.address()))
                        .orElse(true))
                .map(Passage.Way::copy)
                .toList();
        // A millisecond for each leaf keeps the replies to about a thousand a second.
        Duration jitter = time(request, "jitter", Duration.ofMillis(Math.min(up.size(), LONGEST_WAIT.toMillis())));
        Probe probe = new Probe(
                lsp.lsp(),
                request.count("ttl", HIGHEST_TTL),
                audience,
                (int) jitter.toMillis(),
                request.count("size", Limits.MAX_MTU));
        List<ProbeView.Reply> replies =
                exchange(probe, copies, time(request, "timeout", USUAL_WAIT).plus(jitter), ending(request, up));
        Addresses addresses = new Addresses(config);
        return new ProbeView(
                lsp.lsp().lspId(),
                List.copyOf(up),
                List.copyOf(notUp),
                copies.stream().map(addresses::mapping).map(ProbeView.Next::of).toList(),
                replies);
    }

    private List<ProbeView.Reply> exchange(
            Probe probe, List<Copy> copies, Duration patience, Predicate<ProbeView.Reply> isLast) {
        if (!turns.tryAcquire()) {
            throw new Failure("two other pings are waiting for their replies; try again in a moment");
        }
        try (Listener listener = new Listener(probe.lsp().sender())) {
            ingress.send(copies, probe.labelTtl(), probe.packet(listener.port(), listener.handle()));
            return listener.collect(patience, isLast);
        } catch (IOException e) {
            throw new Failure("cannot take replies at " + probe.lsp().sender() + ": " + e.getMessage(), e);
        } finally {
            turns.release();
        }
    }

    /** The wait ends early once each leaf has answered, or as many routers as the caller expects. */
    private static Predicate<ProbeView.Reply> ending(ApiServer.Request request, Set<IpAddress> leaves) {
        Optional<Integer> expected = request.count("expect", Integer.MAX_VALUE);
        Set<List<Optional<IpAddress>>> heard = new HashSet<>();
        Set<IpAddress> silent = new HashSet<>(leaves);
        return reply -> {
            heard.add(List.of(Optional.of(reply.from()), Optional.ofNullable(reply.arrivedAt())));
            silent.remove(reply.from());
            return expected.map(count -> heard.size() >= count).orElse(silent.isEmpty());
        };
    }

    private static Optional<Audience> audience(ApiServer.Request request, Set<IpAddress> up, Set<IpAddress> notUp) {
        Optional<IpAddress> leaf = request.parsed("leaf", IpAddress::parse);
        Optional<IpAddress> node = request.parsed("node", IpAddress::parse);
        if (leaf.isPresent() && node.isPresent()) {
            throw new BadInputException("give a leaf or a node, not both");
        }
        if (leaf.isPresent() && notUp.contains(leaf.get())) {
            throw new Failure("leaf " + leaf.get() + " is not up; 'espalier show lsp' says why");
        }
        if (leaf.isPresent() && !up.contains(leaf.get())) {
            throw new BadInputException(leaf.get() + " is no leaf of this tunnel");
        }
        return leaf.map(address -> new Audience(address, true))
                .or(() -> node.map(address -> new Audience(address, false)));
    }

    private static Duration time(ApiServer.Request request, String name, Duration otherwise) {
        Duration time = request.parsed(name, Units::time).orElse(otherwise);
        if (time.compareTo(LONGEST_WAIT) > 0) {
            throw new BadInputException(name + ": the limit is " + LONGEST_WAIT.toSeconds() + "s");
        }
        return time;
    }

    private static Tunnel find(String name, RouterConfig config) {
        List<Tunnel> tunnels =
                config.tunnels().stream().map(TunnelConfig::tunnel).toList();
        return tunnels.stream()
                .filter(tunnel -> tunnel.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("no tunnel called " + quoted(name) + " starts here; "
                        + Suggestion.among(tunnels.stream().map(Tunnel::name).toList(), name)));
    }

    private static Set<IpAddress> leavesOf(Passage passage) {
        Set<IpAddress> leaves = new TreeSet<>();
        passage.ways().forEach(way -> leaves.addAll(way.leaves()));
        return leaves;
    }
}
