package io.espalier.rsvp.engine.forwarding;

import io.espalier.rsvp.engine.config.LabelRange;
import io.espalier.rsvp.engine.node.Node;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/** The router's labels. They are given out in rotation, and a freed one is held down, since packets may still bear it. */
public final class LabelSpace {
    public static final int NONE = -1;

    private final BitSet inUse = new BitSet();
    private final BitSet heldDown = new BitSet();
    private final Deque<Freed> freed = new ArrayDeque<>();
    private final BitSet inherited = new BitSet();
    private final BitSet unclaimed = new BitSet();
    private final Node node;
    private LabelRange range;
    private Set<Integer> reserved = Set.of();
    private int next;

    private record Freed(int label, long atNs) {}

    /** It starts at a random label, so that after a restart it avoids those that neighbours still send. */
    public LabelSpace(Node node) {
        this.node = node;
        range = node.options().labels();
        next = range.first() + node.random().nextInt(range.size());
    }

    public void configure(LabelRange newRange, Set<Integer> newReserved) {
        range = newRange;
        reserved = newReserved;
    }

    public boolean isInUse(int label) {
        return label >= 0 && inUse.get(label) && !heldDown.get(label);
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
        endHoldDowns();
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

    /** Sets aside a label that the forwarding table had before a restart. */
    public void inherit(int label) {
        inUse.set(label);
        inherited.set(label);
        unclaimed.set(label);
    }

    public boolean isUnclaimed(int label) {
        return label >= 0 && unclaimed.get(label);
    }

    /** Takes an inherited label, if nobody else has. */
    public boolean claim(int label) {
        if (!isUnclaimed(label)) {
            return false;
        }
        unclaimed.clear(label);
        return true;
    }

    /** Frees the inherited labels that nobody has claimed. */
    public void settle() {
        inherited.clear();
        unclaimed.stream().forEach(this::release);
        unclaimed.clear();
    }

    public void release(int label) {
        if (inherited.get(label)) {
            unclaimed.set(label);
            return;
        }
        heldDown.set(label);
        freed.add(new Freed(label, node.nowNs()));
    }

    private void endHoldDowns() {
        long holdDownNs = node.options().labelHoldDown().toNanos();
        while (!freed.isEmpty() && node.nowNs() - freed.element().atNs() >= holdDownNs) {
            int label = freed.remove().label();
            heldDown.clear(label);
            inUse.clear(label);
        }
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
