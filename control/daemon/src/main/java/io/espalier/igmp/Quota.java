package io.espalier.igmp;

import org.jspecify.annotations.Nullable;

/** Room for group state, in which each group and each of its sources takes one place. */
public final class Quota {
    public static final int FOR_ROUTER = 60_000;
    public static final int FOR_INTERFACE = 8192;

    /** It bounds the work for one record. */
    static final int SOURCES_OF_GROUP = 512;

    private final @Nullable Quota whole;
    private int left;

    private Quota(@Nullable Quota whole, int size) {
        this.whole = whole;
        this.left = size;
    }

    public static Quota forRouter() {
        return new Quota(null, FOR_ROUTER);
    }

    /** A share of this one, so that the hosts of one link cannot take it all. */
    public Quota forInterface() {
        return new Quota(this, FOR_INTERFACE);
    }

    boolean take() {
        boolean granted = left > 0 && (whole == null || whole.take());
        left -= granted ? 1 : 0;
        return granted;
    }

    void giveBack(int places) {
        left += places;
        if (whole != null) {
            whole.giveBack(places);
        }
    }
}
