package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getAndAddLong;
import static org.agrona.UnsafeApi.getLongAcquire;
import static org.agrona.UnsafeApi.getLongVolatile;
import static org.agrona.UnsafeApi.putLongRelease;

import io.espalier.bindings.linux.Pages;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;

/**
 * Tells the writer when the workers have let go of what it replaced. The writer starts a new epoch after a change.
 * Between bursts each worker announces the oldest epoch in which any burst that it still holds was looked up.
 */
public final class Grace implements AutoCloseable {
    /** What a worker announces while it is not running. */
    public static final long ABSENT = Long.MAX_VALUE;

    private static final int STRIDE = 128;
    private static final long PAUSE_NS = 20_000;

    private final int workers;
    private final Runnable wakeWorkers;
    private final Pages words;
    private final long epoch;

    public Grace(int workers, Runnable wakeWorkers) {
        this.workers = workers;
        this.wakeWorkers = wakeWorkers;
        words = Pages.of((workers + 1L) * STRIDE);
        epoch = words.address();
        for (int worker = 0; worker < workers; worker++) {
            announce(worker, ABSENT);
        }
    }

    /** A worker reads this before it reads any table. */
    public long epoch() {
        return getLongAcquire(null, epoch);
    }

    /** Makes the writer wait for a worker that was absent. */
    public void join(int worker) {
        announce(worker, 0);
        VarHandle.fullFence();
    }

    public void announce(int worker, long oldestEpoch) {
        putLongRelease(null, announcement(worker), oldestEpoch);
    }

    /** Waits until no worker can see anything that has been replaced so far. */
    public void await() {
        long wanted = advance();
        wakeWorkers.run();
        while (!hasPassed(wanted)) {
            LockSupport.parkNanos(PAUSE_NS);
        }
    }

    long advance() {
        return getAndAddLong(null, epoch, 1) + 1;
    }

    boolean hasPassed(long wanted) {
        for (int worker = 0; worker < workers; worker++) {
            if (getLongVolatile(null, announcement(worker)) < wanted) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        words.close();
    }

    private long announcement(int worker) {
        return epoch + (worker + 1L) * STRIDE;
    }
}
