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
    private static final int HEAD_ROOM = BufferSize.SMALL.headroom();

    static final int SHARED = 1 << 16;

    final Stash small;
    final Stash standard;

    /** Whether no other consumer reads the same bursts. */
    final boolean alone;

    private final Stash jumbo;
    private final int holdOffset;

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
                makeTail(packet, consumers * (Entry.copies(Packet.entry(packet), burst.failed) + 1));
            }
        }
    }

    /** Gives up what the consumers still hold, once all are done with the burst. */
    static void release(Burst burst, int consumers, MbufList spent) {
        for (long packet = burst.firstHeld; packet != burst.end; packet += Packet.BYTES) {
            int hold = getInt(packet + Burst.holdOffset(0));
            if ((hold & ~SHARED) == 0) {
                continue;
            }
            for (int consumer = 1; consumer < consumers; consumer++) {
                hold += getInt(packet + Burst.holdOffset(consumer)) & ~SHARED;
            }
            if (hold < SHARED || Mbuf.release(Packet.mbuf(packet), hold & ~SHARED)) {
                spent.add(Packet.mbuf(packet));
            }
        }
        spent.freeAll();
    }

    void startHold(long packet, int copies) {
        setHold(packet, alone ? copies : copies + 1 | (Packet.length(packet) >= MIN_SHARED_BYTES ? SHARED : 0));
    }

    int hold(long packet) {
        return getInt(packet + holdOffset);
    }

    void setHold(long packet, int hold) {
        putInt(packet + holdOffset, hold);
    }

    /**
     * Makes a copy with room for a header, and stores its buffer's address at {@code slot}.
     *
     * @param length how much of the payload it carries
     * @return the address of the header, or zero if no buffer is free
     */
    long make(long packet, int headerBytes, int length, boolean sharing, long slot) {
        int hold = hold(packet);
        long payload = Packet.payload(packet);
        if (hold == 1) {
            long mbuf = Packet.mbuf(packet);
            long offset = payload - headerBytes - Mbuf.buffer(mbuf);
            if (offset >= 0) {
                Mbuf.frame(mbuf, (int) offset, headerBytes + length);
                setHold(packet, 0);
                putLong(slot, mbuf);
                return payload - headerBytes;
            }
        }
        if (length >= MIN_SHARED_BYTES && sharing && length == Packet.length(packet)) {
            long head = small.take();
            if (head == 0) {
                return 0;
            }
            setHold(packet, chain(packet, hold, head, headerBytes) - 1);
            putLong(slot, head);
            return Mbuf.ownBuffer(head) + HEAD_ROOM;
        }
        long frame = allocate(headerBytes + length, slot);
        if (frame != 0) {
            copyMemory(payload, frame + headerBytes, length);
            setHold(packet, withoutTaking(hold));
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

    /** The hold after a copy that has taken neither the received buffer nor a reference to it. */
    static int withoutTaking(int hold) {
        return hold > 1 && hold < SHARED ? hold - 1 : hold;
    }

    /** Makes a small buffer the head of a copy. Returns the hold, of which the caller then gives up one. */
    static int chain(long packet, int hold, long head, int headerBytes) {
        long payload = Packet.payload(packet);
        long tail = Packet.mbuf(packet);
        int length = Packet.length(packet);
        if (hold < SHARED) {
            makeTail(packet, hold);
        }
        long own = Mbuf.ownBuffer(head) + HEAD_ROOM + headerBytes;
        putLong(own, getLong(payload));
        putLong(own + 8, getLong(payload + 8));
        Mbuf.head(head, HEAD_ROOM, headerBytes + PRIVATE_BYTES, tail, length - PRIVATE_BYTES);
        return hold | SHARED;
    }

    private static void makeTail(long packet, int references) {
        long mbuf = Packet.mbuf(packet);
        int offset = (int) (Packet.payload(packet) - Mbuf.buffer(mbuf));
        Mbuf.sharedTail(mbuf, offset + PRIVATE_BYTES, Packet.length(packet) - PRIVATE_BYTES, references);
    }
}
