package io.espalier.shm.counter;

import java.util.Locale;

/** A constant that operators know by its name in kebab-case. */
public interface Named {
    String name();

    default String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
