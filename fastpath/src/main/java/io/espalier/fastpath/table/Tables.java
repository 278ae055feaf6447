package io.espalier.fastpath.table;

import io.espalier.shm.CommandHandler;
import org.agrona.CloseHelper;

/** All the tables, over the memory that they share. */
public final class Tables implements AutoCloseable {
    private final Arena arena;
    private final NextHops nextHops;
    private final TreeCounters counters;
    private final Trees trees;
    private final Matches matches;
    private final Filters filters;
    private final Inventory inventory;

    /**
     * Makes empty tables.
     *
     * @param bytes room for entries and matches, which costs nothing until it is used
     * @param receivers the number of workers that look packets up
     */
    public Tables(long bytes, int receivers, Grace grace) {
        HeadSlots heads = new HeadSlots(grace);
        arena = new Arena(bytes, grace);
        nextHops = new NextHops(grace);
        counters = new TreeCounters(arena, receivers);
        trees = new Trees(arena, nextHops, heads, counters);
        matches = new Matches(arena, heads::acquire, heads::release);
        filters = new Filters(arena);
        inventory = new Inventory(arena, nextHops, trees, heads);
    }

    public NextHops nextHops() {
        return nextHops;
    }

    public TreeCounters counters() {
        return counters;
    }

    public Trees trees() {
        return trees;
    }

    public Matches matches() {
        return matches;
    }

    public Filters filters() {
        return filters;
    }

    /** Writes a page of next hops and entries, and returns the position of the next. */
    public long read(long position, CommandHandler.TableWriter to) {
        return inventory.read(position, to);
    }

    /** Removes all that was set in another session than this. */
    public void sweep(long session) {
        matches.sweep(session);
        filters.sweep(session);
        trees.sweep(session);
        nextHops.sweep(session);
    }

    /** Frees replaced records that no worker can see any more. */
    public void reclaim() {
        arena.reclaim();
    }

    public long bytesInUse() {
        return arena.bytesInUse();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(filters, matches, trees, counters, nextHops, arena);
    }
}
