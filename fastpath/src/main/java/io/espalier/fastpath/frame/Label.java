package io.espalier.fastpath.frame;

/**
 * A label stack entry (RFC 3032 §2.1), as an int.
 *
 * <pre>
 * | label (20) | traffic class (3) | bottom of stack (1) | TTL (8) |
 * </pre>
 */
public final class Label {
    public static final int BYTES = 4;
    public static final int SHIFT = 12;
    public static final int BOTTOM = 0x100;
    public static final int MAX_TTL = 0xFF;

    /** All but the label itself. */
    public static final int FIELDS = 0xFFF;

    private static final int CLASS_SHIFT = 9;
    private static final int CLASS = 7 << CLASS_SHIFT;

    private Label() {}

    public static int value(int entry) {
        return entry >>> SHIFT;
    }

    /** Label 0 or 2. */
    public static boolean isExplicitNull(int entry) {
        return (value(entry) & ~2) == 0;
    }

    public static boolean isBottom(int entry) {
        return (entry & BOTTOM) != 0;
    }

    public static int ttl(int entry) {
        return entry & MAX_TTL;
    }

    public static int withTtl(int entry, int ttl) {
        return (entry & ~MAX_TTL) | ttl;
    }

    public static int trafficClass(int entry) {
        return (entry & CLASS) >>> CLASS_SHIFT;
    }

    public static int withTrafficClass(int entry, int trafficClass) {
        return (entry & ~CLASS) | trafficClass << CLASS_SHIFT;
    }
}
