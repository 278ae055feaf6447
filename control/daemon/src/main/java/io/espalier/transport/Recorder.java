package io.espalier.transport;

import io.espalier.journal.Message;
import io.espalier.rsvp.codec.MessageType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;

/** Chooses the packets that go into the journal: all but Hellos, up to a rate that leaves signalling undisturbed. */
final class Recorder {
    static final int BURST = 4000;
    static final long GAP_NS = Duration.ofSeconds(1).toNanos() / 200;

    private static final int TYPE_OFFSET = 1;

    private final Consumer<Message> journal;
    /** When the packets recorded so far would all have been, had they kept exactly to the rate. */
    private long busyUntilNs = System.nanoTime();

    Recorder(Consumer<Message> journal) {
        this.journal = journal;
    }

    /** Returns false if the packet is left out for the rate. */
    boolean record(boolean sent, String interfaceName, RsvpPacket packet, long nowNs) {
        ByteBuffer payload = packet.payload();
        if (payload.remaining() > TYPE_OFFSET
                && payload.get(payload.position() + TYPE_OFFSET) == MessageType.HELLO.number()) {
            return true;
        }
        if (busyUntilNs - nowNs >= BURST * GAP_NS) {
            return false;
        }
        busyUntilNs = Math.max(busyUntilNs, nowNs) + GAP_NS;
        journal.accept(new Message(Instant.now(), sent, interfaceName, ByteBuffer.wrap(packet.encode())));
        return true;
    }
}
