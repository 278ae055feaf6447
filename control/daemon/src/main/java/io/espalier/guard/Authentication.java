package io.espalier.guard;

import io.espalier.address.IpAddress;
import io.espalier.config.AuthenticationConfig;
import io.espalier.config.RouterConfig;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import io.espalier.rsvp.engine.host.Route;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the keys for a message, and runs RFC 2747 with them. */
final class Authentication {
    private static final int HANDSHAKE_TTL = 255;
    private static final Set<Integer> ROUTED_TYPES = Stream.of(MessageType.values())
            .filter(MessageType::isRouted)
            .map(MessageType::number)
            .collect(Collectors.toSet());

    private final Keys keys;
    private final Sequences sequences;
    private final Senders senders;
    private final InstantSource clock;
    private final Consumer<OutgoingDatagram> wire;
    private RouterConfig config;
    private AuthenticationConfig settings;

    Authentication(
            RouterConfig config, Keys keys, Sequences sequences, InstantSource clock, Consumer<OutgoingDatagram> wire) {
        this.config = config;
        this.settings = config.authentication().orElseThrow();
        this.keys = keys;
        this.sequences = sequences;
        this.senders = new Senders(sequences);
        this.clock = clock;
        this.wire = wire;
    }

    void configure(RouterConfig next) {
        config = next;
        settings = next.authentication().orElseThrow();
    }

    void tend() {
        senders.save();
    }

    /** The chain that the configuration gives a router by its address. */
    Optional<String> chainOf(IpAddress router) {
        return settings.routers().stream()
                .filter(entry -> entry.prefix().contains(router))
                .findFirst()
                .map(AuthenticationConfig.Routers::keyChain);
    }

    /** The chains of which one must have signed a message. A router's own is the only one for what it sends from afar. */
    List<String> chainsFor(Gate gate, IpAddress sender, int messageType) {
        Optional<String> own = chainOf(sender);
        return own.isPresent() && ROUTED_TYPES.contains(messageType)
                ? List.of(own.get())
                : Stream.concat(gate.keyChain().stream(), own.stream())
                        .distinct()
                        .toList();
    }

    /** The signed datagrams, or none without a key. A bundle is split, so that none grows by more than one signature. */
    List<ByteBuffer> sign(ByteBuffer datagram, String chain) {
        Key key = keys.chain(chain).forSending(clock.instant()).orElse(null);
        List<ByteBuffer> signed = new ArrayList<>(1);
        if (key == null) {
            return signed;
        }
        List<RawMessage> messages = RawMessage.in(datagram);
        int room = messages.stream().mapToInt(RawMessage::length).sum() + AuthenticationConfig.OVERHEAD_BYTES;
        List<RawMessage> batch = new ArrayList<>();
        int used = 0;
        for (RawMessage message : messages) {
            RawMessage next = message.signed(key, sequences.next());
            if (used + next.length() > room) {
                signed.add(RawMessage.replacing(datagram, batch));
                batch.clear();
                used = 0;
            }
            batch.add(next);
            used += next.length();
        }
        signed.add(RawMessage.replacing(datagram, batch));
        return signed;
    }

    /** Says which counter a message falls under. Only an {@link GuardCounter#AUTHENTICATED} one is for the engine. */
    GuardCounter verify(RawMessage message, IpAddress sender, Gate gate, List<String> chains, long nowNs) {
        if (!message.isSigned()) {
            return GuardCounter.DROPPED_UNSIGNED;
        }
        List<Key> named = accepting(chains, message.keyId());
        Key key = named.stream().filter(message::isSignedBy).findFirst().orElse(null);
        if (key == null) {
            return named.isEmpty() ? GuardCounter.DROPPED_UNKNOWN_KEY : GuardCounter.DROPPED_BAD_DIGEST;
        }
        Senders.Association from = new Senders.Association(sender, key.name());
        if (message.type() == RawMessage.RESPONSE) {
            return message.challenge()
                            .filter(challenge -> senders.answered(from, challenge, message.sequence()))
                            .isPresent()
                    ? GuardCounter.HANDSHAKES
                    : GuardCounter.DROPPED_REPLAYED;
        }
        boolean handshake = settings.handshake() && message.offersHandshake();
        GuardCounter verdict = senders.judge(from, message.sequence(), handshake, settings.window());
        if (verdict != GuardCounter.AUTHENTICATED && handshake) {
            // An old number may also mean that the sender has lost count, which only a challenge can show.
            senders.challenge(from, nowNs)
                    .ifPresent(challenge -> gate.facing(sender)
                            .or(() -> config.ownAddresses()
                                    .filter(own -> own.family() == sender.family())
                                    .findFirst())
                            .ifPresent(source -> send(
                                    RawMessage.handshake(RawMessage.CHALLENGE, HANDSHAKE_TTL, challenge),
                                    gate,
                                    source,
                                    sender)));
        }
        return verdict;
    }

    /** RFC 2747 §4.2: answers a challenge, and returns whether it is to this router and names a key for its sender. */
    boolean respond(RawMessage message, IncomingDatagram datagram, Gate gate, List<String> chains) {
        IpAddress own = datagram.destination();
        IpAddress challenger = datagram.source();
        RawMessage.Challenge challenge = message.challenge().orElse(null);
        if (challenge == null || config.ownAddresses().noneMatch(own::equals)) {
            return false;
        }
        List<Key> named = accepting(chains, challenge.keyId());
        RawMessage response = RawMessage.handshake(RawMessage.RESPONSE, HANDSHAKE_TTL, challenge);
        named.forEach(key -> send(response.signed(key, sequences.next()), gate, own, challenger));
        return !named.isEmpty();
    }

    private List<Key> accepting(List<String> chains, long id) {
        Instant now = clock.instant();
        return chains.stream()
                .flatMap(chain -> keys.chain(chain).accepting(id, now).stream())
                .toList();
    }

    private void send(RawMessage message, Gate gate, IpAddress source, IpAddress destination) {
        Route via = gate.isOnLink(destination) ? new Route(gate.name(), destination) : null;
        wire.accept(new OutgoingDatagram(via, source, destination, HANDSHAKE_TTL, false, message.bytes()));
    }
}
