package io.espalier.shm;

import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.DoneEncoder;
import io.espalier.shm.wire.EchoRequestEncoder;
import io.espalier.shm.wire.PortStatusEncoder;
import io.espalier.shm.wire.RefusedEncoder;
import io.espalier.shm.wire.TreeCountsEncoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Writes the fast path's events into the ring. Only a refusal or a port's status allocates. */
final class EventWriter implements CommandHandler.CountsWriter {
    /** Room for the largest answer, a port status before it, and the padding where the ring wraps. */
    private static final int RESERVE_BYTES = 128 * 1024;

    private static final int MAX_SENTENCE = 2000;

    private final RingBuffer ring;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[RESERVE_BYTES / 4]);
    private final DoneEncoder done = new DoneEncoder();
    private final TreeCountsEncoder counts = new TreeCountsEncoder();
    private final EchoRequestEncoder echoRequest = new EchoRequestEncoder();
    private TreeCountsEncoder.BranchesEncoder branches = counts.wrap(buffer, 0).branchesCount(0);

    EventWriter(RingBuffer ring) {
        this.ring = ring;
    }

    /** Whether one more command could be answered. */
    boolean hasRoom() {
        return ring.capacity() - ring.size() >= RESERVE_BYTES;
    }

    void done(long number) {
        write(done.wrap(buffer, 0).number(number));
    }

    @SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
    void refused(long number, Refusal reason, String sentence) {
        write(new RefusedEncoder()
                .wrap(buffer, 0)
                .number(number)
                .reason((short) reason.ordinal())
                .sentence(sentence.substring(0, Math.min(sentence.length(), MAX_SENTENCE))));
    }

    boolean portStatus(Event.PortStatus port) {
        return write(new PortStatusEncoder()
                .wrap(buffer, 0)
                .mac(port.mac().bits())
                .megabitsPerSecond(port.megabitsPerSecond())
                .up((short) (port.up() ? 1 : 0))
                .sharing((short) (port.sharing() ? 1 : 0))
                .name(port.name())
                .driver(port.driver()));
    }

    boolean echoRequest(byte[] port, DirectBuffer frame, int offset, int length) {
        return write(echoRequest.wrap(buffer, 0).putPort(port, 0, port.length).putFrame(frame, offset, length));
    }

    @Override
    public void tree(long packets, long bytes, long policed, int fanOut) {
        branches = counts.wrap(buffer, 0)
                .packets(packets)
                .bytes(bytes)
                .policed(policed)
                .branchesCount(fanOut);
    }

    @Override
    public void branch(long packets, long bytes, long drops) {
        branches.next().packets(packets).bytes(bytes).drops(drops);
    }

    /** Sends the counts that were just taken. */
    void treeCounts(long number) {
        write(counts.number(number));
    }

    private boolean write(MessageEncoderFlyweight message) {
        return ring.write(message.sbeTemplateId(), buffer, 0, message.encodedLength());
    }
}
