package io.espalier.guard;

import static java.util.Objects.requireNonNull;

import java.util.TreeSet;

/** The sequence numbers that a sender has used (RFC 2747 §4.2). They are compared modulo 2^64, and may have gaps. */
final class ReplayWindow {
    /** This one and all before it are spent. */
    private long floor;

    private final TreeSet<Long> seen = new TreeSet<>((one, other) -> Long.signum(one - other));

    ReplayWindow(long floor) {
        this.floor = floor;
    }

    long highest() {
        return seen.isEmpty() ? floor : seen.last();
    }

    /** Takes a number, if it is new and fewer than {@code size} later ones have come. */
    boolean accept(long sequence, int size) {
        if (sequence - floor <= 0 || !seen.add(sequence)) {
            return false;
        }
        while (seen.size() >= size) {
            floor = requireNonNull(seen.pollFirst());
        }
        return true;
    }
}
