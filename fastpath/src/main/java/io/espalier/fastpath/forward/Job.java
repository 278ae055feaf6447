package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putInt;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.fastpath.frame.Ethernet;

/**
 * One copy that is waiting to be made for a port. It holds what the commonest branch needs, so that making the copy
 * reads neither the entry nor the next hop again.
 *
 * <pre>
 * | the packet's offset in its burst (16) | MAC address (48) |
 * | the branch's offset in the table (32) | the low half of the branch (32) |
 * </pre>
 */
final class Job {
    static final int BYTES = 16;

    private Job() {}

    static void write(long job, long packetOffset, long nextHop, long branchOffset, long branch) {
        putLong(job, packetOffset << 48 | (nextHop & Ethernet.ADDRESS_MASK));
        putLong(job + 8, branchOffset << 32 | (branch & 0xFFFF_FFFFL));
    }

    static long packetOffset(long job) {
        return getLong(job) >>> 48;
    }

    static long mac(long job) {
        return getLong(job) & Ethernet.ADDRESS_MASK;
    }

    static int branch(long job) {
        return getInt(job + 8);
    }

    static int branchOffset(long job) {
        return getInt(job + 12);
    }

    /** Marks a job that made no copy. */
    static void cancel(long job) {
        putInt(job + 12, 0);
    }

    static boolean isCancelled(long job) {
        return branchOffset(job) == 0;
    }
}
