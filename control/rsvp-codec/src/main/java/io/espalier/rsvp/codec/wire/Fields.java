package io.espalier.rsvp.codec.wire;

import io.espalier.address.IpAddress;

/** Checks that a value fits its place on the wire, so that nothing is ever cut short in silence when it is encoded. */
public final class Fields {
    private Fields() {}

    public static void requireUnsigned(String field, int value, int bits) {
        if (value >>> bits != 0) {
            throw new IllegalArgumentException(field + " must be from 0 to " + ((1 << bits) - 1) + ", not " + value);
        }
    }

    public static void requireWholeWords(String field, int length) {
        if (length != padded(length)) {
            throw new IllegalArgumentException(field + " must fill whole 32-bit words, not " + length + " bytes");
        }
    }

    public static void requireSameFamily(IpAddress one, IpAddress other) {
        if (one.family() != other.family()) {
            throw new IllegalArgumentException(one + " and " + other + " must be of the same IP version");
        }
    }

    /** The length rounded up to whole 32-bit words. */
    public static int padded(int length) {
        return (length + 3) & ~3;
    }
}
