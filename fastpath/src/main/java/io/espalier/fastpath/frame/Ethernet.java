package io.espalier.fastpath.frame;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getShort;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putLong;

/**
 * The Ethernet header. An address is handled in wire order: its first byte is the lowest of a long.
 *
 * <pre>
 * | destination (6) | source (6) | 802.1Q tag (4, optional) | type (2) |
 * </pre>
 */
public final class Ethernet {
    public static final int HEADER = 14;
    public static final int TAG = 4;

    /** The shortest frame that is sent. NICs pad it, but an i40e or ice stops its queue for one under 17 bytes. */
    public static final int MIN_FRAME = 18;

    public static final int IPV4 = 0x0800;
    public static final int IPV6 = 0x86DD;
    public static final int VLAN = 0x8100;

    /** RFC 5332 §4: for downstream-assigned labels, multicast too. */
    public static final int MPLS = 0x8847;

    public static final long ADDRESS_MASK = 0xFFFF_FFFF_FFFFL;

    private static final int TYPE = 12;

    private Ethernet() {}

    /** From the order in which addresses are written, with the first byte highest. */
    public static long wireOrder(long address) {
        return Long.reverseBytes(address) >>> 16;
    }

    public static long destination(long frame) {
        return getLong(frame) & ADDRESS_MASK;
    }

    public static boolean isGroup(long address) {
        return (address & 1) != 0;
    }

    public static int type(long frame) {
        return Bytes.u16(frame + TYPE);
    }

    public static boolean isLabelled(long frame) {
        return getShort(frame + TYPE) == Short.reverseBytes((short) MPLS);
    }

    public static void setType(long frame, int type) {
        Bytes.putU16(frame + TYPE, type);
    }

    public static int vlanId(long frame) {
        return Bytes.u16(frame + HEADER) & 0xFFF;
    }

    public static void write(long frame, long destination, long source, int type) {
        write(frame, destination, sourceAndType(source, type));
    }

    /** The top 16 bits of the destination may hold anything. */
    public static void write(long frame, long destination, long sourceAndType) {
        putLong(frame, destination);
        putLong(frame + 6, sourceAndType);
    }

    /** The last eight bytes of a header. */
    public static long sourceAndType(long source, int type) {
        return source | (long) Character.reverseBytes((char) type) << 48;
    }

    /** Moves the two addresses, for a header that grows or shrinks. Returns the frame's new start. */
    public static long moveAddresses(long frame, int distance) {
        long first = getLong(frame);
        int rest = getInt(frame + 8);
        putLong(frame + distance, first);
        putInt(frame + distance + 8, rest);
        return frame + distance;
    }

    /** Tags a frame, using the four bytes before it. */
    public static void tag(long frame, int vlanId, int priority) {
        Bytes.putU32(moveAddresses(frame, -TAG) + TYPE, VLAN << 16 | priority << 13 | vlanId);
    }
}
