package io.espalier.rsvp.engine.node;

import org.jspecify.annotations.Nullable;

/**
 * Lets equal immutable values share one instance. Thousands of sub-LSPs carry the same few routes and attributes, each
 * decoded afresh. It remembers only recent values, so it needs no cleaning and a neighbour cannot make it grow.
 */
final class Interner {
    private static final int SLOTS = 1 << 12;

    private final @Nullable Object[] recent = new Object[SLOTS];

    @SuppressWarnings("unchecked") // An equal value has the same type.
    <T> T intern(T value) {
        int slot = (value.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
        Object known = recent[slot];
        if (known != null && known.equals(value)) {
            return (T) known;
        }
        recent[slot] = value;
        return value;
    }
}
