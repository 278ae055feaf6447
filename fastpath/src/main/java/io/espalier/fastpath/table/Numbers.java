package io.espalier.fastpath.table;

import io.espalier.shm.RefusedException;
import io.espalier.shm.event.Refusal;
import org.agrona.collections.IntArrayList;

/** Hands out the indexes of a table. One that is given back is not used again while a worker may still hold it. */
final class Numbers {
    private final int capacity;
    private final Grace grace;
    private final String what;
    private IntArrayList free;
    private IntArrayList givenBack;

    Numbers(int capacity, Grace grace, String what) {
        this.capacity = capacity;
        this.grace = grace;
        this.what = what;
        free = new IntArrayList(capacity, -1);
        givenBack = new IntArrayList(capacity, -1);
        for (int number = capacity - 1; number >= 0; number--) {
            free.pushInt(number);
        }
    }

    static RefusedException full(int capacity, String what) {
        return new RefusedException(Refusal.TABLE_FULL, "the fast path holds " + capacity + " " + what + " at most");
    }

    int take() {
        if (free.isEmpty()) {
            if (givenBack.isEmpty()) {
                throw full(capacity, what);
            }
            grace.await();
            IntArrayList empty = free;
            free = givenBack;
            givenBack = empty;
        }
        return free.popInt();
    }

    void giveBack(int number) {
        givenBack.pushInt(number);
    }
}
