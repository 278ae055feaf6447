package io.espalier.doctor;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The result of one check.
 *
 * @param cure a command for root's shell
 */
record Finding(
        String check,
        Verdict verdict,
        String text,
        @Nullable String cure) {
    enum Verdict {
        OK,
        /** The router will run, but may lose packets or messages. */
        WARNING,
        /** The router will not start. */
        FAULT;

        @JsonValue
        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Finding ok(String check, String text) {
        return new Finding(check, Verdict.OK, text, null);
    }

    static Finding warning(String check, String text, String cure) {
        return new Finding(check, Verdict.WARNING, text, cure);
    }

    static Finding fault(String check, String text, String cure) {
        return new Finding(check, Verdict.FAULT, text, cure);
    }
}
