package io.espalier.rsvp.engine.time;

import java.util.ArrayList;
import java.util.List;

/** Timers by deadline, any of which can be moved or taken out in logarithmic time. */
final class TimerHeap {
    private final List<Timer> heap = new ArrayList<>();

    /** The earliest deadline, or {@link Long#MAX_VALUE} if there is none. */
    long nextDueNs() {
        return heap.isEmpty() ? Long.MAX_VALUE : heap.get(0).dueNs;
    }

    Timer first() {
        return heap.get(0);
    }

    void add(Timer timer) {
        timer.heap = this;
        heap.add(timer);
        settle(timer, heap.size() - 1);
    }

    void remove(Timer timer) {
        timer.heap = null;
        Timer last = heap.remove(heap.size() - 1);
        if (timer.heapIndex < heap.size()) {
            settle(last, timer.heapIndex);
        }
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
