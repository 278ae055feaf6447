package io.espalier.rsvp.engine.forwarding;

import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.rsvp.engine.node.Node;
import java.util.BitSet;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/** The router's labels. They are given out in rotation, so a freed one is not soon used again. */
public final class LabelSpace {
    public static final int NONE = -1;

    private final BitSet inUse = new BitSet();
    private LabelRange range;
    private Set<Integer> reserved = Set.of();
    private int next;

    /** It starts at a random label, so that after a restart it avoids those that neighbours still send. */
    public LabelSpace(Node node) {
        range = node.options().labels();
        next = range.first() + node.random().nextInt(range.size());
    }

    public void configure(LabelRange newRange, Set<Integer> newReserved) {
        range = newRange;
        reserved = newReserved;
    }

    public boolean isInUse(int label) {
        return label >= 0 && inUse.get(label);
    }

    /** Takes any free label, or gives {@link #NONE}. */
    public int allocate() {
        return allocate(label -> label);
    }

    /**
     * Takes a free label that the neighbour accepts, or gives {@link #NONE}.
     *
     * @param acceptableFrom gives the lowest acceptable label at or above its argument, or a negative number
     */
    public int allocate(IntUnaryOperator acceptableFrom) {
        int label = firstFree(Math.max(next, range.first()), acceptableFrom);
        if (label == NONE) {
            label = firstFree(range.first(), acceptableFrom);
        }
        if (label != NONE) {
            inUse.set(label);
            next = label + 1;
        }
        return label;
    }

    public void release(int label) {
        inUse.clear(label);
    }

    private int firstFree(int from, IntUnaryOperator acceptableFrom) {
        int label = acceptableFrom.applyAsInt(inUse.nextClearBit(from));
        while (label >= 0 && label <= range.last()) {
            if (!inUse.get(label) && !reserved.contains(label)) {
                return label;
            }
            label = acceptableFrom.applyAsInt(inUse.nextClearBit(label + 1));
        }
        return NONE;
    }
}
