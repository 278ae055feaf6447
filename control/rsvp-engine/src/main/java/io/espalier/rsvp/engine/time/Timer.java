package io.espalier.rsvp.engine.time;

/** Something to do at a deadline. State that has one deadline extends this class, and so needs no second object. */
public abstract class Timer {
    static final int NOT_SET = -1;

    long dueNs;
    int heapIndex = NOT_SET;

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
        return heapIndex != NOT_SET;
    }

    public final long dueNs() {
        return dueNs;
    }
}
