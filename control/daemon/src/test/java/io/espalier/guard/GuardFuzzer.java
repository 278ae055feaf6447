package io.espalier.guard;

import io.espalier.rsvp.codec.Bundle;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.engine.host.OutgoingDatagram;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** No datagram makes the guard throw, with keys or without, and none that the fuzzer can make up gets past a key. */
public final class GuardFuzzer {
    private static final String KEYS = "core: [{id: 1, algorithm: hmac-md5, secret: %s}]";
    private static final Path DIRECTORY = Path.of("target/fuzz/guard").toAbsolutePath();
    private static final Peer STRANGER = new Peer(DIRECTORY, 1, KEYS.formatted("tuna"), "", "key-chain: core");
    private static final Peer KEYED = new Peer(DIRECTORY, 2, KEYS.formatted("swordfish"), "", "key-chain: core");
    private static final Peer OPEN = new Peer(DIRECTORY, 3, KEYS.formatted("unused"), "", "");

    private GuardFuzzer() {}

    public static List<byte[]> seeds() {
        RsvpMessage tear = RsvpMessage.of(MessageType.PATH_TEAR, new RsvpHop(STRANGER.address(), 7));
        List<byte[]> seeds = new ArrayList<>();
        seeds.add(RawMessage.handshake(RawMessage.CHALLENGE, 1, new RawMessage.Challenge(1, 2))
                .bytes()
                .array());
        Stream.of(tear, new Bundle(1, 255, Collections.nCopies(9, tear)))
                .flatMap(packet -> STRANGER.send(packet, KEYED).stream())
                .forEach(datagram -> seeds.add(datagram.payload().array()));
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] input) {
        for (Peer peer : List.of(KEYED, OPEN)) {
            peer.nowNs += Duration.ofMillis(10).toNanos();
            peer.hear(
                    new OutgoingDatagram(null, STRANGER.address(), peer.address(), 255, false, ByteBuffer.wrap(input)));
            peer.sent.clear();
            peer.events.clear();
        }
        OPEN.received.clear();
        if (!KEYED.received.isEmpty()) {
            throw new AssertionError("accepted without the key: " + KEYED.received);
        }
    }
}
