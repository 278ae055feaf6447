package io.espalier.fastpath.forward;

import io.espalier.bindings.linux.Pages;
import org.agrona.BitUtil;

/** Hands out a worker's small native arrays side by side, so that they do not compete for the same cache sets. */
final class Scratch implements AutoCloseable {
    private static final long BYTES = 8 << 20;

    private final Pages pages = Pages.of(BYTES);
    private long used;

    long take(long bytes) {
        long address = pages.address() + used;
        used += BitUtil.align(bytes, BitUtil.CACHE_LINE_LENGTH);
        if (used > BYTES) {
            throw new IllegalStateException("a worker needs more than " + BYTES + " bytes of scratch memory");
        }
        return address;
    }

    /** Room for the addresses of a burst of packets. */
    long takeArray() {
        return take((long) Burst.CAPACITY * Long.BYTES);
    }

    @Override
    public void close() {
        pages.close();
    }
}
