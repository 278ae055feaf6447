package io.espalier.rsvp.engine.time;

import java.time.Duration;

/** The clock, and the timers that are set. */
public final class Timers {
    private static final long SOON_NS = Duration.ofSeconds(5).toNanos();

    // Each message sets a short timer that its answer cancels. Kept apart, it need not climb past all the lifetimes.
    private final TimerHeap soon = new TimerHeap();
    private final TimerHeap later = new TimerHeap();
    private long nowNs;

    public Timers(long nowNs) {
        this.nowNs = nowNs;
    }

    public long nowNs() {
        return nowNs;
    }

    public void advanceTo(long newNowNs) {
        nowNs = Math.max(nowNs, newNowNs);
    }

    /** Sets a timer, or moves it if it is set. */
    public void set(Timer timer, long delayNs) {
        cancel(timer);
        timer.dueNs = nowNs + delayNs;
        (delayNs < SOON_NS ? soon : later).add(timer);
    }

    /** Sets a timer, unless it is set to expire sooner. */
    public void setNoLaterThan(Timer timer, long delayNs) {
        if (!timer.isSet() || timer.dueNs > nowNs + delayNs) {
            set(timer, delayNs);
        }
    }

    public void cancel(Timer timer) {
        if (timer.heap != null) {
            timer.heap.remove(timer);
        }
    }

    /** Expires the timers that are due, but no more than {@code limit} of them. */
    public void expireDue(int limit) {
        for (int count = 0; count < limit && nextDueNs() <= nowNs; count++) {
            Timer timer = (soon.nextDueNs() <= later.nextDueNs() ? soon : later).first();
            cancel(timer);
            timer.expire();
        }
    }

    /** The earliest deadline, or {@link Long#MAX_VALUE} if there is none. */
    public long nextDueNs() {
        return Math.min(soon.nextDueNs(), later.nextDueNs());
    }
}
