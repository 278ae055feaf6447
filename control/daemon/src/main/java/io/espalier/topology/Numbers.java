package io.espalier.topology;

import static io.espalier.text.PlainText.quoted;

import io.espalier.config.Units;
import io.espalier.te.database.TeLink;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;

/** Values as graph tools write them. Text that is none is an {@link IllegalArgumentException}. */
public final class Numbers {
    private static final Pattern DECIMAL =
            Pattern.compile("\\+?([0-9]{1,30}(\\.[0-9]{0,40})?|\\.[0-9]{1,40})([eE][-+]?[0-9]{1,3})?");
    private static final BigDecimal MAX_METRIC = BigDecimal.valueOf(TeLink.MAX_METRIC);

    private Numbers() {}

    static BigDecimal metric(String text) {
        if (!DECIMAL.matcher(text).matches() || new BigDecimal(text).compareTo(MAX_METRIC) > 0) {
            throw new IllegalArgumentException(
                    "expected a number from 0 to " + MAX_METRIC + ", such as 10 or 2.5, but found " + quoted(text));
        }
        return new BigDecimal(text);
    }

    static long rate(String text) {
        return Units.rate(
                DECIMAL.matcher(text).matches()
                        ? new BigDecimal(text).setScale(0, RoundingMode.FLOOR).toPlainString()
                        : text);
    }

    /** The mask for bit numbers such as {@code 0, 3}. */
    public static int groups(String text) {
        int mask = 0;
        for (String bit : text.split("[,\\s]+", -1)) {
            if (!bit.matches("[0-2]?[0-9]|3[01]")) {
                throw new IllegalArgumentException("expected bit numbers from 0 to 31, but found " + quoted(text));
            }
            mask |= 1 << Integer.parseInt(bit);
        }
        return mask;
    }

    static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "1", "true", "yes" -> true;
            case "0", "false", "no" -> false;
            default ->
                throw new IllegalArgumentException("expected 1 or 0, or true or false, but found " + quoted(text));
        };
    }
}
