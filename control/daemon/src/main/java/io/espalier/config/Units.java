package io.espalier.config;

import static io.espalier.text.PlainText.quoted;

import io.espalier.shm.command.MacAddress;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rates, times, sizes and MACs, as operators write them. Text that is none is an {@link IllegalArgumentException}. */
public final class Units {
    private static final String NUMBER = "([0-9]{1,19}(?:\\.[0-9]{1,9})?) ?";
    private static final Pattern RATE = Pattern.compile(NUMBER + "(?i)([kmgt]?)(?:b|bits?|bps|b/s|bits?/s)?");
    private static final Pattern RATE_IN_BYTES = Pattern.compile(".*B(ps|/s)?");
    private static final Pattern TIME = Pattern.compile(NUMBER + "(?i)(ms|s|sec|m|min|h|)");
    private static final Pattern SIZE = Pattern.compile(NUMBER + "(?i)([mg])(?:i?b)?");
    private static final Pattern MAC = Pattern.compile(
            "\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}|\\p{XDigit}{4}([.-]\\p{XDigit}{4}){2}|\\p{XDigit}{12}");
    private static final String RATE_PREFIXES = " kMGT";
    private static final long HIGHEST_RATE = 1_000_000_000_000_000L;

    private Units() {}

    /** Bits a second, from {@code 10G}, {@code 10 Gbps}, {@code 2.5m} or a plain number. */
    public static long rate(String text) {
        Matcher parts = RATE.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("expected bits a second, such as 20M or 10G, but found " + quoted(text));
        }
        if (RATE_IN_BYTES.matcher(text).matches()) {
            throw new IllegalArgumentException(quoted(text) + " looks like bytes; give bits a second, such as 20M");
        }
        int thousands = RATE_PREFIXES.toLowerCase(Locale.ROOT).indexOf(unit(parts));
        return scaled(parts, (long) Math.pow(1000, thousands), HIGHEST_RATE, "1000T");
    }

    /** The rate as {@link #rate} reads it, to four figures. */
    public static String rateText(long bitsPerSecond) {
        int thousands = Math.min(
                RATE_PREFIXES.length() - 1, (Long.toString(bitsPerSecond).length() - 1) / 3);
        BigDecimal number = BigDecimal.valueOf(bitsPerSecond, 3 * thousands).round(new MathContext(4));
        return (number.stripTrailingZeros().toPlainString() + RATE_PREFIXES.charAt(thousands)).strip();
    }

    /** A time such as {@code 500ms}, {@code 30s} or {@code 2m}. A plain number is seconds. */
    public static Duration time(String text) {
        Matcher parts = TIME.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("expected a time, such as 30s or 500ms, but found " + quoted(text));
        }
        long unitMs = switch (unit(parts)) {
            case "ms" -> 1;
            case "m", "min" -> 60_000;
            case "h" -> 3_600_000;
            default -> 1000;
        };
        return Duration.ofMillis(scaled(parts, unitMs, Duration.ofHours(24).toMillis(), "24h"));
    }

    /** Mebibytes, from {@code 512M} or {@code 2 GiB}. */
    public static int mebibytes(String text) {
        Matcher parts = SIZE.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("expected a size, such as 512M or 2G, but found " + quoted(text));
        }
        return (int) scaled(parts, unit(parts).equals("g") ? 1024 : 1, 512 * 1024, "512G");
    }

    /** A MAC such as {@code 02:00:00:00:00:01}, {@code 02-00-00-00-00-01} or {@code 0200.0000.0001}. */
    public static MacAddress mac(String text) {
        if (!MAC.matcher(text).matches()) {
            throw new IllegalArgumentException("expected a MAC, such as 02:00:00:00:00:01, but found " + quoted(text));
        }
        return new MacAddress(HexFormat.fromHexDigitsToLong(text.replaceAll("[:.-]", "")));
    }

    private static String unit(Matcher parts) {
        return parts.group(2).toLowerCase(Locale.ROOT);
    }

    private static long scaled(Matcher parts, long unit, long limit, String limitText) {
        BigDecimal value = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
        if (value.compareTo(BigDecimal.valueOf(limit)) > 0) {
            throw new IllegalArgumentException(quoted(parts.group()) + " is over the limit of " + limitText);
        }
        return value.setScale(0, RoundingMode.CEILING).longValueExact();
    }
}
