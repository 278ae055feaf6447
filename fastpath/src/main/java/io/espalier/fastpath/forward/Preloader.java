package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.fastpath.table.Entry;
import io.espalier.fastpath.table.TreeCounters;
import io.espalier.fastpath.table.Trees;

/**
 * Brings a burst's entries and counters into the cache before it is classified. Java has no prefetch instruction, but in
 * a loop of a few loads and no branches the processor waits for many cache misses at once. It changes no result.
 */
final class Preloader {
    /** The entries, slots and counters of a smaller table fit in a core's own cache. */
    private static final int MIN_ENTRIES = 4096;

    private final Trees trees;
    private final long counters;
    private final long list;

    Preloader(Trees trees, long counters, Scratch scratch) {
        this.trees = trees;
        this.counters = counters;
        list = scratch.takeArray();
    }

    /** A frame with no label, or a runt, yields some other slot: every 20-bit number is one, and buffers are longer. */
    void preload(long mbufs, int count) {
        if (trees.size() < MIN_ENTRIES) {
            return;
        }
        long bytes = (long) count * Long.BYTES;
        for (long at = 0; at != bytes; at += Long.BYTES) {
            putLong(list + at, Label.value(Bytes.u32(Mbuf.data(getLong(mbufs + at)) + Ethernet.HEADER)));
        }
        long end = list + bytes;
        long sum = 0;
        for (long at = list; at != end; at += Long.BYTES) {
            int slot = (int) getLong(at);
            sum += TreeCounters.packets(counters, slot);
            putLong(at, trees.readable(slot));
        }
        for (long at = list; at != end; at += Long.BYTES) {
            sum += Entry.header(getLong(at));
        }
        // The compiler would leave out a load whose value is not used.
        putLong(list, sum);
    }
}
