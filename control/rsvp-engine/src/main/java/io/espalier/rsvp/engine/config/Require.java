package io.espalier.rsvp.engine.config;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The checks that configuration values make of themselves. */
final class Require {
    private Require() {}

    static void within(long value, long min, long max, String what) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(what + " must be from " + min + " to " + max + ", not " + value);
        }
    }

    static <T> void distinct(List<T> items, Function<T, Object> key, String what) {
        Set<Object> seen = new HashSet<>();
        for (T item : items) {
            if (!seen.add(key.apply(item))) {
                throw new IllegalArgumentException(what + " " + key.apply(item) + " is given twice");
            }
        }
    }
}
