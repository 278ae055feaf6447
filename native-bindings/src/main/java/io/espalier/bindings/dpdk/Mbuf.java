package io.espalier.bindings.dpdk;

import static org.agrona.UnsafeApi.getAndAddShort;
import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getShort;
import static org.agrona.UnsafeApi.getShortVolatile;
import static org.agrona.UnsafeApi.putLong;
import static org.agrona.UnsafeApi.putShort;

/**
 * The fields of a DPDK packet buffer, given its address. Nothing is checked. Use it only after {@link Dpdk#start}.
 *
 * <p>A free buffer has one reference, one segment and no successor. Its other fields hold whatever they last did.
 */
public final class Mbuf {
    private static final int BUFFER = Shim.CALLS.esp_mbuf_layout(0);
    private static final int DATA_OFFSET = Shim.CALLS.esp_mbuf_layout(1);
    private static final int PACKET_LENGTH = Shim.CALLS.esp_mbuf_layout(2);
    private static final int NEXT = Shim.CALLS.esp_mbuf_layout(3);
    private static final int SIZE = Shim.CALLS.esp_mbuf_layout(4);
    private static final int REFERENCES = DATA_OFFSET + 2;
    private static final int DATA_LENGTH = PACKET_LENGTH + 4;

    /** The bytes that drivers leave free before a received frame. */
    public static final int HEADROOM = Shim.CALLS.esp_mbuf_layout(5);

    private Mbuf() {}

    /** The start of the buffer's memory. */
    public static long buffer(long mbuf) {
        return getLong(mbuf + BUFFER);
    }

    /** As {@link #buffer}, with no load, for a buffer just taken from a {@link Mempool}. */
    public static long ownBuffer(long mbuf) {
        return mbuf + SIZE;
    }

    /** The address of the segment's first byte. */
    public static long data(long mbuf) {
        return buffer(mbuf) + (getShort(mbuf + DATA_OFFSET) & 0xFFFF);
    }

    /** The length of this segment. */
    public static int dataLength(long mbuf) {
        return getShort(mbuf + DATA_LENGTH) & 0xFFFF;
    }

    /** The length of all the segments. */
    public static int packetLength(long mbuf) {
        return getInt(mbuf + PACKET_LENGTH);
    }

    /** The next segment, or zero. */
    public static long next(long mbuf) {
        return getLong(mbuf + NEXT);
    }

    /** Makes it a packet of one segment, which starts this far into the buffer. */
    public static void frame(long mbuf, int offset, int length) {
        describe(mbuf, offset, 1, 1, length, length);
    }

    /** Makes it a segment that this many packets can end with. */
    public static void sharedTail(long mbuf, int offset, int length, int references) {
        describe(mbuf, offset, references, 1, length, length);
    }

    /** Makes it the first of two segments. It takes over one of the tail's references. */
    public static void head(long mbuf, int offset, int length, long tail, int tailLength) {
        describe(mbuf, offset, 1, 2, length + tailLength, length);
        putLong(mbuf + NEXT, tail);
    }

    /** Gives up some references. If they were the last, it returns true and the caller must free the buffer. */
    public static boolean release(long mbuf, int references) {
        if (getShortVolatile(null, mbuf + REFERENCES) != (short) references
                && getAndAddShort(null, mbuf + REFERENCES, (short) -references) != (short) references) {
            return false;
        }
        putShort(mbuf + REFERENCES, (short) 1);
        return true;
    }

    /** Frees the packets whose addresses are in a native array. */
    public static void free(long array, int count) {
        Shim.CALLS.esp_mbuf_free(array, count);
    }

    private static void describe(long mbuf, int offset, int references, int segments, int total, int length) {
        putLong(mbuf + DATA_OFFSET, offset + ((long) references << 16 | (long) segments << 32));
        putLong(mbuf + PACKET_LENGTH, total | (long) length << 32);
    }
}
