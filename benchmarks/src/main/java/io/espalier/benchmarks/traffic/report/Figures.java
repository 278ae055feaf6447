package io.espalier.benchmarks.traffic.report;

import io.espalier.config.Units;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as the reports write them. */
public final class Figures {
    private Figures() {}

    public static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** In the form that {@code --rate} takes. */
    public static String pps(double framesPerSecond) {
        return Units.rateText(Math.round(framesPerSecond)) + "pps";
    }

    public static String bps(double bitsPerSecond) {
        return Units.rateText(Math.round(bitsPerSecond)) + "bps";
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    static String microseconds(long ns) {
        return BigDecimal.valueOf(ns, 3)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
