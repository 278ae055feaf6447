package io.espalier.rsvp.engine.time;

import java.util.ArrayList;
import java.util.List;

/** The clock, and the timers that are set, in a heap from which any of them can be taken in logarithmic time. */
public final class Timers {
    private final List<Timer> heap = new ArrayList<>();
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
        timer.dueNs = nowNs + delayNs;
        if (!timer.isSet()) {
            timer.heapIndex = heap.size();
            heap.add(timer);
        }
        settle(timer, timer.heapIndex);
    }

    /** Sets a timer, unless it is set to expire sooner. */
    public void setNoLaterThan(Timer timer, long delayNs) {
        if (!timer.isSet() || timer.dueNs > nowNs + delayNs) {
            set(timer, delayNs);
        }
    }

    public void cancel(Timer timer) {
        if (!timer.isSet()) {
            return;
        }
        int hole = timer.heapIndex;
        timer.heapIndex = Timer.NOT_SET;
        Timer last = heap.remove(heap.size() - 1);
        if (hole < heap.size()) {
            settle(last, hole);
        }
    }

    /** Expires the timers that are due, but no more than {@code limit} of them. */
    public void expireDue(int limit) {
        for (int count = 0; count < limit && nextDueNs() <= nowNs; count++) {
            Timer timer = heap.get(0);
            cancel(timer);
            timer.expire();
        }
    }

    /** The earliest deadline, or {@link Long#MAX_VALUE} if there is none. */
    public long nextDueNs() {
        return heap.isEmpty() ? Long.MAX_VALUE : heap.get(0).dueNs;
    }

    private void settle(Timer timer, int hole) {
        int at = hole;
        while (at > 0 && heap.get((at - 1) / 2).dueNs > timer.dueNs) {
            put(heap.get((at - 1) / 2), at);
            at = (at - 1) / 2;
        }
        for (int child = 2 * at + 1; child < heap.size(); child = 2 * at + 1) {
            if (child + 1 < heap.size() && heap.get(child + 1).dueNs < heap.get(child).dueNs) {
                child++;
            }
            if (heap.get(child).dueNs >= timer.dueNs) {
                break;
            }
            put(heap.get(child), at);
            at = child;
        }
        put(timer, at);
    }

    private void put(Timer timer, int index) {
        heap.set(index, timer);
        timer.heapIndex = index;
    }
}
