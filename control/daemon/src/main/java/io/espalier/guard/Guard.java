package io.espalier.guard;

import io.espalier.address.IpAddress;
import io.espalier.config.RouterConfig;
import io.espalier.journal.Event;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every RSVP datagram passes here, in both directions. For the control thread alone. */
public final class Guard {
    private static final long BETWEEN_REPORTS_NS = Duration.ofMinutes(1).toNanos();

    /** What is on either side of the guard. */
    public interface Sides {
        void toEngine(IncomingDatagram datagram);

        void toWire(OutgoingDatagram datagram);

        Optional<Route> routeTo(IpAddress destination);
    }

    private final Path sequencesFile;
    private final Sides sides;
    private final InstantSource clock;
    private final Executor writer;
    private final Consumer<Event> events;
    private final Keys keys = new Keys();
    private final Map<String, Gate> gates = new HashMap<>();
    private final Map<GuardCounter, Long> counts = new EnumMap<>(GuardCounter.class);
    /** When each kind of drop was last reported, by interface. */
    private final Map<Map.Entry<String, GuardCounter>, Long> reportedNs = new HashMap<>();

    private RouterConfig config;
    private @Nullable Authentication authentication;
    private List<String> problems = List.of();

    /** The writer keeps the file of sequence numbers up to date, on another thread. */
    public Guard(
            RouterConfig config,
            Path sequencesFile,
            Sides sides,
            InstantSource clock,
            Executor writer,
            Consumer<Event> events) {
        this.config = config;
        this.sequencesFile = sequencesFile;
        this.sides = sides;
        this.clock = clock;
        this.writer = writer;
        this.events = events;
        configure(config);
    }

    public void configure(RouterConfig next) {
        config = next;
        gates.clear();
        next.interfaces()
                .forEach(port -> port.rsvp().ifPresent(link -> gates.put(port.name(), new Gate(link, port.access()))));
        keys.load(next);
        if (next.authentication().isEmpty()) {
            authentication = null;
        } else if (authentication == null) {
            authentication = new Authentication(
                    next, keys, new Sequences(sequencesFile, clock.instant(), writer), clock, sides::toWire);
        } else {
            authentication.configure(next);
        }
        reportProblems();
    }

    public void send(OutgoingDatagram datagram) {
        Authentication signer = authentication;
        String chain = signer == null ? null : chainFor(datagram, signer).orElse(null);
        if (signer == null || chain == null) {
            sides.toWire(datagram);
            return;
        }
        List<ByteBuffer> signed = signer.sign(datagram.payload(), chain);
        if (signed.isEmpty()) {
            add(GuardCounter.DROPPED_NO_KEY);
        }
        signed.forEach(payload -> sides.toWire(datagram.withPayload(payload)));
    }

    public void receive(IncomingDatagram datagram, long nowNs) {
        Gate gate = gates.get(datagram.interfaceName());
        if (gate == null) {
            // The engine counts and drops what comes by an interface without RSVP.
            sides.toEngine(datagram);
            return;
        }
        List<RawMessage> messages = RawMessage.in(datagram.payload());
        if (messages.isEmpty()) {
            receiveMalformed(datagram, gate, nowNs);
            return;
        }
        List<RawMessage> passed = new ArrayList<>(messages.size());
        for (RawMessage message : messages) {
            if (admits(message, datagram, gate, nowNs)) {
                passed.add(message.isSigned() ? message.unsigned() : message);
            }
        }
        if (passed.equals(messages)) {
            sides.toEngine(datagram);
        } else if (!passed.isEmpty()) {
            sides.toEngine(datagram.withPayload(RawMessage.replacing(datagram.payload(), passed)));
        }
    }

    /** Follows the key file, and saves what must outlive the process. Call it about once a second. */
    public void tend(long nowNs) {
        gates.values().forEach(gate -> gate.forgetIdle(nowNs));
        if (authentication != null) {
            authentication.tend();
            keys.loadIfChanged(config);
            reportProblems();
        }
    }

    public long count(GuardCounter counter) {
        return counts.getOrDefault(counter, 0L);
    }

    /** A sentence for each thing that is wrong with the keys. */
    public List<String> problems() {
        return problems;
    }

    /** A neighbour gets its interface's chain before its own, and a distant router the other way round. */
    private Optional<String> chainFor(OutgoingDatagram datagram, Authentication signer) {
        Route via = datagram.via();
        if (via == null) {
            return signer.chainOf(datagram.destination())
                    .or(() -> sides.routeTo(datagram.destination()).flatMap(this::chainOn));
        }
        return chainOn(via).or(() -> signer.chainOf(datagram.routerAlert() ? via.nextHop() : datagram.destination()));
    }

    private Optional<String> chainOn(Route route) {
        return Optional.ofNullable(gates.get(route.interfaceName())).flatMap(Gate::keyChain);
    }

    private void receiveMalformed(IncomingDatagram datagram, Gate gate, long nowNs) {
        IpAddress source = datagram.source();
        if (authentication != null && !authentication.chainsFor(gate, source, 0).isEmpty()) {
            refuse(GuardCounter.DROPPED_UNSIGNED, gate, source, nowNs);
        } else if (gate.admits(source, nowNs)) {
            sides.toEngine(datagram);
        } else {
            refuse(GuardCounter.DROPPED_RATE_LIMITED, gate, source, nowNs);
        }
    }

    /** The limit comes second, so that forged messages cannot use up a neighbour's allowance. */
    private boolean admits(RawMessage message, IncomingDatagram datagram, Gate gate, long nowNs) {
        IpAddress sender = message.sender(datagram.source());
        if (authentication != null && !isAuthentic(authentication, message, datagram, gate, nowNs)) {
            return false;
        }
        if (message.type() != MessageType.HELLO.number() && !gate.admits(sender, nowNs)) {
            refuse(GuardCounter.DROPPED_RATE_LIMITED, gate, sender, nowNs);
            return false;
        }
        return true;
    }

    private boolean isAuthentic(
            Authentication verifier, RawMessage message, IncomingDatagram datagram, Gate gate, long nowNs) {
        IpAddress sender = message.sender(datagram.source());
        List<String> chains = verifier.chainsFor(gate, sender, message.type());
        if (chains.isEmpty()) {
            return true;
        }
        if (message.type() == RawMessage.CHALLENGE) {
            if (!gate.admitsChallenge(nowNs)) {
                refuse(GuardCounter.DROPPED_RATE_LIMITED, gate, sender, nowNs);
            } else if (!verifier.respond(message, datagram, gate, chains)) {
                refuse(GuardCounter.DROPPED_UNKNOWN_KEY, gate, sender, nowNs);
            }
            return false;
        }
        GuardCounter verdict = verifier.verify(message, sender, gate, chains, nowNs);
        switch (verdict) {
            case AUTHENTICATED, HANDSHAKES, DROPPED_AWAITING_HANDSHAKE -> add(verdict);
            default -> refuse(verdict, gate, sender, nowNs);
        }
        return verdict == GuardCounter.AUTHENTICATED;
    }

    private void refuse(GuardCounter reason, Gate gate, IpAddress sender, long nowNs) {
        add(reason);
        Long lastNs = reportedNs.get(Map.entry(gate.name(), reason));
        if (lastNs == null || nowNs - lastNs >= BETWEEN_REPORTS_NS) {
            reportedNs.put(Map.entry(gate.name(), reason), nowNs);
            String counter = reason.name().toLowerCase(Locale.ROOT).replace('_', '-');
            events.accept(Event.now(
                    "message-refused",
                    "a message from " + sender + " on " + gate.name() + " is counted as " + counter,
                    Map.of("interface", gate.name(), "sender", sender, "counter", counter)));
        }
    }

    private void add(GuardCounter counter) {
        counts.merge(counter, 1L, Long::sum);
    }

    private void reportProblems() {
        List<String> before = problems;
        problems = keys.problems(clock.instant());
        problems.stream()
                .filter(problem -> !before.contains(problem))
                .forEach(problem -> events.accept(Event.now("key-problem", problem, Map.of())));
    }
}
