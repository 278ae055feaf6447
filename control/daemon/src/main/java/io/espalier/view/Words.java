package io.espalier.view;

import io.espalier.rsvp.engine.status.TreeId;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How values that several views share are written. */
final class Words {
    private Words() {}

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static @Nullable Long milliseconds(@Nullable Duration time) {
        return time == null ? null : time.toMillis();
    }

    static @Nullable Long p2mpId(@Nullable TreeId tree) {
        return tree == null || tree.pointToPoint() ? null : tree.id();
    }

    static @Nullable Long tunnelId(@Nullable TreeId tree) {
        return tree != null && tree.pointToPoint() ? tree.id() : null;
    }
}
