package io.espalier.te.search;

import java.util.Arrays;

/** A queue of numbers that gives the one with the least key first. A number may be in it more than once. */
final class Heap {
    private long[] keys = new long[64];
    private int[] items = new int[64];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        size = 0;
    }

    long leastKey() {
        return keys[0];
    }

    void add(long key, int item) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            items = Arrays.copyOf(items, 2 * size);
        }
        int hole = size++;
        while (hole > 0 && keys[(hole - 1) / 2] > key) {
            hole = fill(hole, (hole - 1) / 2);
        }
        keys[hole] = key;
        items[hole] = item;
    }

    int remove() {
        int least = items[0];
        size--;
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            if (child + 1 < size && keys[child + 1] < keys[child]) {
                child++;
            }
            if (keys[child] >= keys[size]) {
                break;
            }
            hole = fill(hole, child);
        }
        fill(hole, size);
        return least;
    }

    private int fill(int hole, int source) {
        keys[hole] = keys[source];
        items[hole] = items[source];
        return source;
    }
}
