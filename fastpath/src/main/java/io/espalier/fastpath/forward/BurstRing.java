package io.espalier.fastpath.forward;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.RingBuffer;
import io.espalier.fastpath.port.PortMap;
import org.jspecify.annotations.Nullable;

/**
 * The Disruptor ring between one receiver and its consumers, each of which sees every burst. The receiver's thread calls
 * all but {@link #newConsumer}. It also frees the received buffers, so they go back to the cache that they came from.
 */
final class BurstRing {
    /** A lone consumer is on the receiver's thread, and one slot stays in its cache. Others may fall this far behind. */
    private static final int PIPELINED_SLOTS = 16;

    private final RingBuffer<Burst> ring;
    private final int consumers;
    private final MbufList spent;
    private long published = -1;
    private long released = -1;

    BurstRing(int consumers, PortMap ports, Scratch scratch) {
        this.consumers = consumers;
        spent = new MbufList(scratch.takeArray());
        ring = RingBuffer.createSingleProducer(
                () -> new Burst(scratch.take(Burst.bytes(consumers)), ports),
                consumers == 1 ? 1 : PIPELINED_SLOTS,
                new BusySpinWaitStrategy());
    }

    EventPoller<Burst> newConsumer() {
        EventPoller<Burst> poller = ring.newPoller();
        ring.addGatingSequences(poller.getSequence());
        return poller;
    }

    /** The slot to fill next, or null if the ring is full. Packets then wait in the device, not here. */
    @Nullable
    Burst vacant() {
        return published - released < ring.getBufferSize() ? ring.get(published + 1) : null;
    }

    void publish(Burst filled) {
        if (consumers > 1) {
            Copies.shareAmong(filled, consumers);
        }
        published = ring.next();
        ring.publish(published);
    }

    /** Takes back the slots that every consumer has passed. */
    void release() {
        if (released < published) {
            for (long passed = ring.getMinimumGatingSequence(); released < passed; ) {
                Copies.release(ring.get(++released), consumers, spent);
            }
        }
    }

    /** The epoch of the oldest burst in the ring, or else the one given. */
    long oldestEpoch(long current) {
        return released < published ? ring.get(released + 1).epoch : current;
    }
}
