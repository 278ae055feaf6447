package io.espalier.lab.probe;

import java.time.Duration;
import java.util.BitSet;

/** Which of a flow's datagrams, numbered from 1, have been seen at one place. Any thread may use it. */
public final class Tally {
    private final BitSet seen = new BitSet();
    private int doubled;
    private long lastArrivalNs;
    private long longestPauseNs;

    synchronized void add(int number) {
        long nowNs = System.nanoTime();
        if (!seen.isEmpty()) {
            longestPauseNs = Math.max(longestPauseNs, nowNs - lastArrivalNs);
        }
        lastArrivalNs = nowNs;
        if (seen.get(number)) {
            doubled++;
        }
        seen.set(number);
    }

    /** How many different datagrams. */
    public synchronized int count() {
        return seen.cardinality();
    }

    /** The lowest number, or zero if there is none. */
    public synchronized int first() {
        return Math.max(0, seen.nextSetBit(0));
    }

    /** The highest number, or zero if there is none. */
    public synchronized int last() {
        return Math.max(0, seen.length() - 1);
    }

    /** How many are missing from the first one seen, up to this number or the last one seen if that is higher. */
    public synchronized int lostUpTo(int number) {
        return Math.max(number, last()) - Math.max(1, first()) + 1 - count();
    }

    /** How many are missing between the first one seen and this one. */
    public synchronized int lostBefore(int number) {
        return number <= first()
                ? 0
                : number - first() - seen.get(first(), number).cardinality();
    }

    /** The longest time between the counting of one datagram and the next. */
    public synchronized Duration longestPause() {
        return Duration.ofNanos(longestPauseNs);
    }

    /** How many came again. */
    public synchronized int doubled() {
        return doubled;
    }

    @Override
    public synchronized String toString() {
        return count() + " datagrams from " + first() + " to " + last() + ", " + lostUpTo(0) + " lost, " + doubled
                + " doubled";
    }
}
