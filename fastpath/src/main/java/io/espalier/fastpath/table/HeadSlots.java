package io.espalier.fastpath.table;

import io.espalier.shm.command.Limits;
import org.agrona.collections.Long2LongHashMap;

/** Gives each tree that starts here a slot above the labels, for as long as its entry or a match needs one. */
final class HeadSlots {
    static final int FIRST = Limits.MAX_LABEL + 1;
    static final int CAPACITY = Limits.MAX_MATCHES;
    static final int NONE = -1;

    private final Long2LongHashMap indexByKey = new Long2LongHashMap(2 * CAPACITY, 0.6f, NONE);
    private final Numbers indexes;
    private final long[] keys = new long[CAPACITY];
    private final int[] uses = new int[CAPACITY];

    HeadSlots(Grace grace) {
        indexes = new Numbers(CAPACITY, grace, "trees that start here");
    }

    int find(long key) {
        int index = (int) indexByKey.get(key);
        return index == NONE ? NONE : FIRST + index;
    }

    long keyOf(int slot) {
        return keys[slot - FIRST];
    }

    int acquire(long key) {
        int index = (int) indexByKey.get(key);
        if (index == NONE) {
            index = indexes.take();
            indexByKey.put(key, index);
            keys[index] = key;
        }
        uses[index]++;
        return FIRST + index;
    }

    void release(int slot) {
        int index = slot - FIRST;
        if (--uses[index] == 0) {
            indexByKey.remove(keys[index]);
            indexes.giveBack(index);
        }
    }
}
