package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.copyMemory;
import static org.agrona.UnsafeApi.getAndAddLong;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getLongVolatile;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.shm.CommandHandler;
import java.util.Arrays;
import org.agrona.CloseHelper;

/**
 * Counts for each tree and branch, at the cost of one cache line for each packet and nothing for each copy. Each worker
 * counts packets and payload bytes by slot, and never resets them. An entry, and each of its branches, keeps in its
 * cold bytes how much of that was not its own: what came before it existed, and what it dropped.
 */
public final class TreeCounters implements AutoCloseable {
    private static final int SLOT_BYTES = 16;
    private static final int PACKETS = 0;
    private static final int BYTES = 8;
    private static final int DROPS = 16;
    private static final int BRANCH_BYTES = 24;

    private final Arena arena;
    private final Pages[] byWorker;

    /** For each next hop, one more than the index of the branch that leads to it in the entry being replaced. */
    private final int[] earlierBranch = new int[NextHops.CAPACITY];

    TreeCounters(Arena arena, int workers) {
        this.arena = arena;
        byWorker = new Pages[workers];
        Arrays.setAll(byWorker, worker -> Pages.huge((long) Trees.SLOTS * SLOT_BYTES));
    }

    /** The address that this worker gives to {@link #count}. */
    public long of(int worker) {
        return byWorker[worker].address();
    }

    public static void count(long counters, int slot, int payloadBytes) {
        long at = counters + (long) slot * SLOT_BYTES;
        putLong(at + PACKETS, getLong(at + PACKETS) + 1);
        putLong(at + BYTES, getLong(at + BYTES) + payloadBytes);
    }

    public static long packets(long counters, int slot) {
        return getLong(counters + (long) slot * SLOT_BYTES + PACKETS);
    }

    /** Notes that a branch did not send a packet that its tree counted. No bytes stand for a further copy of one. */
    public void skip(long branchAddress, int payloadBytes, boolean dropped, boolean amongOtherWorkers) {
        long cold = arena.cold(branchAddress);
        add(cold + PACKETS, Integer.signum(payloadBytes), amongOtherWorkers);
        add(cold + BYTES, payloadBytes, amongOtherWorkers);
        add(cold + DROPS, dropped ? 1 : 0, amongOtherWorkers);
    }

    /** Starts a new entry's counts from those of the entry that it replaces, or from zero if that address is zero. */
    void carryOver(long entry, long earlier) {
        int earlierFanOut = earlier == 0 ? 0 : Entry.fanOut(Entry.header(earlier));
        if (earlier == 0) {
            startNow(ownCounts(entry), entry);
        } else {
            copyMemory(ownCounts(earlier), ownCounts(entry), SLOT_BYTES);
        }
        for (int i = earlierFanOut - 1; i >= 0; i--) {
            earlierBranch[Entry.nextHop(getLong(Entry.branchAddress(earlier, i)))] = i + 1;
        }
        for (int i = 0; i < Entry.fanOut(Entry.header(entry)); i++) {
            long address = Entry.branchAddress(entry, i);
            long branch = getLong(address);
            int same = i < earlierFanOut && isSame(branch, earlier, i) ? i : earlierBranch[Entry.nextHop(branch)] - 1;
            earlierBranch[Entry.nextHop(branch)] = 0;
            if (same >= 0 && isSame(branch, earlier, same)) {
                copyMemory(arena.cold(Entry.branchAddress(earlier, same)), arena.cold(address), BRANCH_BYTES);
            } else {
                startNow(arena.cold(address), entry);
                putLong(arena.cold(address) + DROPS, 0);
            }
        }
        for (int i = 0; i < earlierFanOut; i++) {
            earlierBranch[Entry.nextHop(getLong(Entry.branchAddress(earlier, i)))] = 0;
        }
    }

    void read(long entry, CommandHandler.CountsWriter to) {
        long header = Entry.header(entry);
        long packets = total(entry, PACKETS);
        long bytes = total(entry, BYTES);
        int bareHeader = Entry.has(header, Entry.ETHERNET) ? 0 : Ethernet.HEADER;
        int headerIn = Entry.has(header, Entry.HEAD) ? bareHeader : Ethernet.HEADER + Label.BYTES;
        long own = since(packets, ownCounts(entry) + PACKETS);
        to.tree(
                own,
                since(bytes, ownCounts(entry) + BYTES) + own * headerIn,
                Policer.refused(arena.cold(entry)),
                Entry.fanOut(header));
        for (int i = 0; i < Entry.fanOut(header); i++) {
            long address = Entry.branchAddress(entry, i);
            long cold = arena.cold(address);
            int labels = Entry.labelCount(getLong(address));
            int headerOut = labels == 0 ? bareHeader : Ethernet.HEADER + labels * Label.BYTES;
            long sent = since(packets, cold + PACKETS);
            to.branch(sent, since(bytes, cold + BYTES) + sent * headerOut, getLongVolatile(null, cold + DROPS));
        }
    }

    @Override
    public void close() {
        CloseHelper.closeAll(byWorker);
    }

    private static void add(long address, long amount, boolean atomically) {
        if (atomically) {
            getAndAddLong(null, address, amount);
        } else {
            putLong(address, getLong(address) + amount);
        }
    }

    private static boolean isSame(long branch, long entry, int index) {
        long other = getLong(Entry.branchAddress(entry, index));
        return Entry.nextHop(branch) == Entry.nextHop(other) && Entry.kind(branch) == Entry.kind(other);
    }

    /** Drops that are counted after the total was read could make the difference negative. */
    private static long since(long total, long notOwn) {
        return Math.max(0, total - getLongVolatile(null, notOwn));
    }

    private long ownCounts(long entry) {
        return arena.cold(entry) + Policer.BYTES;
    }

    private void startNow(long counts, long entry) {
        putLong(counts + PACKETS, total(entry, PACKETS));
        putLong(counts + BYTES, total(entry, BYTES));
    }

    private long total(long entry, int field) {
        long total = 0;
        for (Pages counters : byWorker) {
            total += getLongVolatile(
                    null, counters.address() + (long) Entry.slot(Entry.header(entry)) * SLOT_BYTES + field);
        }
        return total;
    }
}
