package io.espalier.rsvp.engine.config;

/**
 * What an LSP asks of each link (RFC 3209 §4.7).
 *
 * @param bandwidth bits a second
 * @param setupPriority from 0, the highest, to 7; the LSP preempts those that hold at a lower priority
 * @param holdPriority at least as high as the setup priority
 * @param excludeAny administrative groups of which a link may have none
 * @param includeAny administrative groups of which a link must have one, unless zero
 * @param includeAll administrative groups of which a link must have all
 */
public record Constraints(
        long bandwidth, int setupPriority, int holdPriority, int excludeAny, int includeAny, int includeAll) {
    public static final int LOWEST_PRIORITY = 7;

    /** No bandwidth, the lowest priority, any link. */
    public static final Constraints NONE = new Constraints(0, LOWEST_PRIORITY, LOWEST_PRIORITY, 0, 0, 0);

    public Constraints {
        Require.within(bandwidth, 0, Long.MAX_VALUE, "the bandwidth");
        Require.within(setupPriority, 0, LOWEST_PRIORITY, "the setup priority");
        Require.within(holdPriority, 0, setupPriority, "with that setup priority, the holding priority");
    }

    public Constraints withBandwidth(long bitsPerSecond) {
        return new Constraints(bitsPerSecond, setupPriority, holdPriority, excludeAny, includeAny, includeAll);
    }

    public Constraints withPriorities(int setup, int hold) {
        return new Constraints(bandwidth, setup, hold, excludeAny, includeAny, includeAll);
    }

    public Constraints withAffinities(int exclude, int any, int all) {
        return new Constraints(bandwidth, setupPriority, holdPriority, exclude, any, all);
    }

    /** Whether a link in these administrative groups may be used. */
    public boolean allows(int adminGroups) {
        return (adminGroups & excludeAny) == 0
                && (includeAny == 0 || (adminGroups & includeAny) != 0)
                && (adminGroups & includeAll) == includeAll;
    }
}
