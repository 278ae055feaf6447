package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.copyMemory;
import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.port.BufferSize;
import io.espalier.fastpath.port.Pools;
import io.espalier.fastpath.table.Entry;

/**
 * Finds each copy its buffer. The last copy of a packet takes the received buffer itself. A large one, on a port that
 * allows it, is a small header buffer chained to the shared payload. Any other is copied whole. In each case the first
 * {@link #PRIVATE_BYTES} of the payload are the copy's own, so its TTL and checksum can be changed.
 *
 * <p>A consumer's <em>hold</em> on a packet starts as the number of copies to make. Once the buffer is shared, the hold
 * counts references to it, and each chained copy takes one. Whatever is left is given up when the burst is done. Where
 * several consumers read a burst, each holds one more than it can use, so none takes the buffer from the others.
 */
final class Copies {
    /** Sharing costs an atomic decrement, which measures the same as copying about this much. */
    static final int MIN_SHARED_BYTES = 512;

    private static final int PRIVATE_BYTES = 16;
    private static final int SHARED = 1 << 16;

    /** The payload of a frame of the least size. So much is copied without a call. */
    private static final int INLINE_BYTES = 48;

    private final Stash small;
    private final Stash standard;
    private final Stash jumbo;
    private final int holdOffset;
    private final boolean alone;

    Copies(Pools pools, int node, int consumer, int consumers, Scratch scratch) {
        small = new Stash(BufferSize.SMALL, pools, node, scratch);
        standard = new Stash(BufferSize.STANDARD, pools, node, scratch);
        jumbo = new Stash(BufferSize.JUMBO, pools, node, scratch);
        holdOffset = Burst.holdOffset(consumer);
        alone = consumers == 1;
    }

    /** Readies a burst for several consumers, none of which may write to a received buffer. */
    static void shareAmong(Burst burst, int consumers) {
        for (long packet = burst.first; packet < burst.end; packet += Packet.BYTES) {
            if (Packet.length(packet) >= MIN_SHARED_BYTES) {
                makeTail(packet, consumers * (Entry.fanOut(Entry.header(Packet.entry(packet))) + 1));
            }
        }
    }

    /** Gives up what the consumers still hold, once all are done with the burst. */
    static void release(Burst burst, int consumers, MbufList spent) {
        for (long packet = burst.first; packet < burst.end; packet += Packet.BYTES) {
            int hold = getInt(packet + Burst.holdOffset(0));
            for (int consumer = 1; consumer < consumers; consumer++) {
                hold += getInt(packet + Burst.holdOffset(consumer)) & ~SHARED;
            }
            if ((hold & ~SHARED) != 0 && (hold < SHARED || Mbuf.release(Packet.mbuf(packet), hold & ~SHARED))) {
                spent.add(Packet.mbuf(packet));
            }
        }
        spent.freeAll();
    }

    void hold(long packet, int fanOut) {
        putInt(
                packet + holdOffset,
                alone ? fanOut : fanOut + 1 | (Packet.length(packet) >= MIN_SHARED_BYTES ? SHARED : 0));
    }

    /**
     * Makes a copy with room for a header, and stores its buffer's address at {@code slot}.
     *
     * @param length how much of the payload it carries
     * @return the address of the header, or zero if no buffer is free
     */
    long make(long packet, int headerBytes, int length, boolean sharing, long slot) {
        int hold = getInt(packet + holdOffset);
        long payload = Packet.payload(packet);
        if (hold == 1) {
            long mbuf = Packet.mbuf(packet);
            long offset = payload - headerBytes - Mbuf.buffer(mbuf);
            if (offset >= 0) {
                Mbuf.frame(mbuf, (int) offset, headerBytes + length);
                putInt(packet + holdOffset, 0);
                putLong(slot, mbuf);
                return payload - headerBytes;
            }
        }
        if (length >= MIN_SHARED_BYTES && sharing && length == Packet.length(packet)) {
            return chain(packet, hold, headerBytes, length, slot);
        }
        long frame = allocate(headerBytes + length, slot);
        if (frame != 0) {
            copy(payload, frame + headerBytes, length);
            if (hold < SHARED) {
                putInt(packet + holdOffset, hold - (hold > 1 ? 1 : 0));
            }
        }
        return frame;
    }

    /** Takes a buffer for a frame, stores its address at {@code slot}, and returns the frame's, or zero. */
    long allocate(int frameBytes, long slot) {
        Stash stash = frameBytes <= small.maxFrame ? small : frameBytes <= standard.maxFrame ? standard : jumbo;
        long mbuf = stash.take();
        if (mbuf == 0) {
            return 0;
        }
        Mbuf.frame(mbuf, stash.headroom, frameBytes);
        putLong(slot, mbuf);
        return Mbuf.ownBuffer(mbuf) + stash.headroom;
    }

    /** Returns unused buffers to their pools. */
    void rest() {
        small.giveBack();
        standard.giveBack();
        jumbo.giveBack();
    }

    private long chain(long packet, int hold, int headerBytes, int length, long slot) {
        long head = small.take();
        if (head == 0) {
            return 0;
        }
        if (hold < SHARED) {
            makeTail(packet, hold);
        }
        putInt(packet + holdOffset, (hold | SHARED) - 1);
        Mbuf.head(head, small.headroom, headerBytes + PRIVATE_BYTES, Packet.mbuf(packet), length - PRIVATE_BYTES);
        putLong(slot, head);
        long frame = Mbuf.ownBuffer(head) + small.headroom;
        long payload = Packet.payload(packet);
        putLong(frame + headerBytes, getLong(payload));
        putLong(frame + headerBytes + 8, getLong(payload + 8));
        return frame;
    }

    private static void makeTail(long packet, int references) {
        long mbuf = Packet.mbuf(packet);
        int offset = (int) (Packet.payload(packet) - Mbuf.buffer(mbuf));
        Mbuf.sharedTail(mbuf, offset + PRIVATE_BYTES, Packet.length(packet) - PRIVATE_BYTES, references);
    }

    private static void copy(long from, long to, int length) {
        if (length > INLINE_BYTES) {
            copyMemory(from, to, length);
            return;
        }
        putLong(to, getLong(from));
        putLong(to + 8, getLong(from + 8));
        putLong(to + 16, getLong(from + 16));
        putLong(to + 24, getLong(from + 24));
        putLong(to + 32, getLong(from + 32));
        putLong(to + 40, getLong(from + 40));
    }
}
