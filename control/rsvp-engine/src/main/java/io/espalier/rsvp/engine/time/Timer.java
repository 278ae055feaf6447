package io.espalier.rsvp.engine.time;

import org.jspecify.annotations.Nullable;

/** Something to do at a deadline. State that has one deadline extends this class, and so needs no second object. */
public abstract class Timer {

    long dueNs;

    @Nullable
    TimerHeap heap;

    int heapIndex;

    public static Timer of(Runnable action) {
        return new Timer() {
            @Override
            protected void expire() {
                action.run();
            }
        };
    }

    protected abstract void expire();

    public final boolean isSet() {
        return heap != null;
    }

    public final long dueNs() {
        return dueNs;
    }
}
