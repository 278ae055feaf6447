package io.espalier.shm;

import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import io.espalier.shm.wire.BfdStatusEncoder;
import io.espalier.shm.wire.DoneEncoder;
import io.espalier.shm.wire.EchoRequestEncoder;
import io.espalier.shm.wire.NextHopSwitchedEncoder;
import io.espalier.shm.wire.PortStatusEncoder;
import io.espalier.shm.wire.RefusedEncoder;
import io.espalier.shm.wire.TablePageEncoder;
import io.espalier.shm.wire.TreeCountsEncoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Writes the fast path's events into the ring. Only a refusal or a change of state allocates. */
@SuppressWarnings("EnumOrdinal") // The format version covers the order of the constants.
final class EventWriter implements CommandHandler.CountsWriter {
    /** The largest is an entry with every branch, backup and label that it may have. */
    static final int MAX_MESSAGE_BYTES = 80 * 1024;

    /** Room for the largest message, the padding where the ring wraps, and a small message after it. */
    private static final int RESERVE_BYTES = 2 * MAX_MESSAGE_BYTES + 16 * 1024;

    private static final int MAX_SENTENCE = 2000;

    private final RingBuffer ring;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[MAX_MESSAGE_BYTES]);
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

    void tablePage(long number, long nextPosition) {
        write(new TablePageEncoder().wrap(buffer, 0).number(number).nextPosition(nextPosition));
    }

    void switched(Event.NextHopSwitched hop) {
        write(new NextHopSwitchedEncoder().wrap(buffer, 0).id(hop.id().value()).onBackup((short)
                (hop.onBackup() ? 1 : 0)));
    }

    void bfdStatus(Event.BfdStatus status) {
        write(new BfdStatusEncoder()
                .wrap(buffer, 0)
                .nextHop(status.nextHop().value())
                .losses(status.losses())
                .detectionUs(status.detectionUs())
                .state((short) status.state().ordinal())
                .diagnostic((short) status.diagnostic().ordinal())
                .lost((short) (status.lost() ? 1 : 0)));
    }

    boolean write(MessageEncoderFlyweight message) {
        return ring.write(message.sbeTemplateId(), message.buffer(), 0, message.encodedLength());
    }
}
