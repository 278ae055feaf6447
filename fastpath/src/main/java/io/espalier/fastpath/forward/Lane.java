package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.port.Port;
import io.espalier.fastpath.table.NextHops;
import org.agrona.BitUtil;

/**
 * The copies that one worker has made for one port and not yet sent, with what making them needs to know of the port.
 *
 * <pre>
 * | bytes of the frames (32) | bytes of the list in use (32) |
 * | source address and ethertype, as in a frame (64) |
 * | longest payload to swap (32) | shortest payload to share (32) |
 * list     a buffer's address for each copy
 * origins  | payload length (16) | the address of its branch (48) |, for counting a copy that is not sent
 * </pre>
 */
final class Lane {
    /** A limit: the lane holds nothing, and its facts have not been read. */
    static final int CLOSED = 0;

    /** A limit: no copy for this port is a plain swap. */
    static final int GENERAL = -1;

    /** A limit: another consumer serves this port. */
    static final int FOREIGN = -2;

    /** A limit: the port is down, so the lane takes no buffers, and only the origins of the copies that it misses. */
    static final int DOWN = -3;

    private static final int SOURCE = 8;
    private static final int LIMIT = 16;
    private static final int MIN_SHARED = 20;
    private static final int LIST = BitUtil.CACHE_LINE_LENGTH;
    private static final int LIST_BYTES = Burst.CAPACITY * Long.BYTES;

    /** An odd number of cache lines, so that lanes start in different cache sets. */
    private static final int BYTES = LIST + 2 * LIST_BYTES;

    static final long ALL_BYTES = (NextHops.NO_PORT + 1L) * BYTES;

    private Lane() {}

    static long of(long lanes, int port) {
        return lanes + (long) port * BYTES;
    }

    static void open(long lane, Port port) {
        putLong(lane + SOURCE, Ethernet.sourceAndType(port.mac(), Ethernet.MPLS));
        putInt(lane + MIN_SHARED, port.wire().isSharing() ? Copies.MIN_SHARED_BYTES : Integer.MAX_VALUE);
        setLimit(lane, port.vlan() == 0 ? port.mtu() - Label.BYTES : GENERAL);
    }

    static int limit(long lane) {
        return getInt(lane + LIMIT);
    }

    static void setLimit(long lane, int limit) {
        putInt(lane + LIMIT, limit);
    }

    static long sourceAndType(long lane) {
        return getLong(lane + SOURCE);
    }

    static int minShared(long lane) {
        return getInt(lane + MIN_SHARED);
    }

    static long fill(long lane) {
        return getLong(lane);
    }

    static boolean isFull(long fill) {
        return (int) fill == LIST_BYTES;
    }

    static boolean hasRoom(long fill, long copies) {
        return (int) fill + copies * Long.BYTES <= LIST_BYTES;
    }

    static int count(long fill) {
        return (int) fill / Long.BYTES;
    }

    static long bytes(long fill) {
        return fill >>> 32;
    }

    static long list(long lane) {
        return lane + LIST;
    }

    /** Where the next copy's buffer goes. */
    static long slot(long lane, long fill) {
        return lane + LIST + (int) fill;
    }

    /** Takes the copy whose buffer is in the {@link #slot}. */
    static void add(long lane, long fill, int frameBytes, long origin) {
        setFill(lane, note(lane, fill, frameBytes, origin));
    }

    /** As {@link #add}, but it returns the new fill, for the caller to set. */
    static long note(long lane, long fill, int frameBytes, long origin) {
        putLong(slot(lane, fill) + LIST_BYTES, origin);
        return fill + ((long) frameBytes << 32) + Long.BYTES;
    }

    static void setFill(long lane, long fill) {
        putLong(lane, fill);
    }

    static long origin(long branchAddress, int payloadBytes) {
        return (long) payloadBytes << 48 | branchAddress;
    }

    static long originAt(long lane, int index) {
        return getLong(list(lane) + LIST_BYTES + (long) index * Long.BYTES);
    }

    static long branchOf(long origin) {
        return origin << 16 >>> 16;
    }

    static int payloadBytesOf(long origin) {
        return (int) (origin >>> 48);
    }
}
