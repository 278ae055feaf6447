package io.espalier.rsvp.engine.admission;

/**
 * What an LSP asks of a link.
 *
 * @param bandwidth bits a second
 */
public record Demand(long bandwidth, int setupPriority, int holdPriority) {
    static final int PRIORITIES = 8;
    private static final long SIX_DIGITS = 1_000_000;

    /**
     * Takes values from the wire. The rate there is a 32-bit float, so it is rounded to the six digits that are sure:
     * otherwise three trees of 333M might not fit in 999M.
     */
    public static Demand signalled(long bandwidth, int setupPriority, int holdPriority) {
        long unit = 1;
        while (bandwidth / unit >= SIX_DIGITS) {
            unit *= 10;
        }
        long rounded = Math.round(Math.rint((double) bandwidth / unit) * unit);
        int setup = Math.min(setupPriority, PRIORITIES - 1);
        // Two LSPs that each set up higher than they hold would preempt each other for ever.
        return new Demand(rounded, setup, Math.min(holdPriority, setup));
    }
}
