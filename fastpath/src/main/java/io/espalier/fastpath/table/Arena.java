package io.espalier.fastpath.table;

import io.espalier.bindings.linux.Pages;
import io.espalier.shm.RefusedException;
import io.espalier.shm.event.Refusal;
import org.agrona.collections.IntArrayList;

/**
 * The memory of entries and matches. Each hot byte, which packets read, has three cold bytes at a fixed place elsewhere,
 * for what only updates and drops touch. That keeps the hot bytes dense.
 */
final class Arena implements AutoCloseable {
    private static final int COLD_PER_HOT = 3;
    private static final int RETIRED_PER_EPOCH = 4096;

    private final Grace grace;
    private final Pages hotPages;
    private final Pages coldPages;
    private final long base;
    private final Slabs slabs;
    private IntArrayList retiring = new IntArrayList(RETIRED_PER_EPOCH, 0);
    private IntArrayList waiting = new IntArrayList(RETIRED_PER_EPOCH, 0);
    private long waitingEpoch;

    Arena(long bytes, Grace grace) {
        this.grace = grace;
        long hotBytes = bytes / (1 + COLD_PER_HOT);
        hotPages = Pages.huge(hotBytes);
        coldPages = Pages.of(hotBytes * COLD_PER_HOT);
        base = hotPages.address();
        slabs = new Slabs(base, (int) (hotBytes / Slabs.SLAB_BYTES));
    }

    long base() {
        return base;
    }

    long cold(long hotAddress) {
        return coldPages.address() + (hotAddress - base) * COLD_PER_HOT;
    }

    /** Returns the offset of a block, whose hot and cold bytes hold anything. */
    int allocate(int bytes) {
        int block = slabs.allocate(bytes);
        if (block == 0 && !(waiting.isEmpty() && retiring.isEmpty())) {
            reclaimAll();
            block = slabs.allocate(bytes);
        }
        if (block == 0) {
            throw new RefusedException(Refusal.TABLE_FULL, "the forwarding table is full: raise fastpath.table-memory");
        }
        return block;
    }

    /** Frees a block, which no table leads to any more, once no worker can be reading it. */
    void retire(int block) {
        retiring.addInt(block);
        if (retiring.size() == RETIRED_PER_EPOCH) {
            reclaim();
        }
        if (retiring.size() == RETIRED_PER_EPOCH) {
            reclaimAll();
        }
    }

    /** Frees what it can without waiting. */
    void reclaim() {
        if (!waiting.isEmpty() && grace.hasPassed(waitingEpoch)) {
            free(waiting);
        }
        if (waiting.isEmpty() && !retiring.isEmpty()) {
            IntArrayList empty = waiting;
            waiting = retiring;
            retiring = empty;
            waitingEpoch = grace.advance();
        }
    }

    long bytesInUse() {
        return slabs.bytesInUse() * (1 + COLD_PER_HOT);
    }

    @Override
    public void close() {
        hotPages.close();
        coldPages.close();
    }

    private void reclaimAll() {
        grace.await();
        free(waiting);
        free(retiring);
    }

    private void free(IntArrayList blocks) {
        while (!blocks.isEmpty()) {
            slabs.free(blocks.popInt());
        }
    }
}
