package io.espalier.rsvp.engine.config;

/** The labels from {@code first} to {@code last}, both included. */
public record LabelRange(int first, int last) {
    private static final int LOWEST = 16;
    private static final int HIGHEST = (1 << 20) - 1;

    /** Every label that RFC 3032 does not reserve. */
    public static final LabelRange ALL = new LabelRange(LOWEST, HIGHEST);

    public LabelRange {
        Require.within(first, LOWEST, HIGHEST, "the first label");
        Require.within(last, first, HIGHEST, "the last label");
    }

    public int size() {
        return last - first + 1;
    }
}
