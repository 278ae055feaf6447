package io.espalier.te.search;

import java.util.Arrays;

/** A list of numbers that allocates nothing once it has grown. */
final class Ints {
    private int[] values = new int[16];
    private int size;

    int size() {
        return size;
    }

    int get(int index) {
        return values[index];
    }

    void set(int index, int value) {
        values[index] = value;
    }

    void add(int value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    int removeLast() {
        return values[--size];
    }

    /** Removes one value, and puts the last in its place. */
    int take(int index) {
        int taken = values[index];
        values[index] = values[--size];
        return taken;
    }

    void clear() {
        size = 0;
    }
}
