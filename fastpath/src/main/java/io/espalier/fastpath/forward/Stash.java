package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.bindings.dpdk.Mempool;
import io.espalier.fastpath.port.BufferSize;
import io.espalier.fastpath.port.Pools;
import io.espalier.shm.command.Limits;
import org.jspecify.annotations.Nullable;

/** Free buffers of one size, taken from the pool many at a time. */
final class Stash {
    private static final int DRAW = 64;

    final int headroom;
    final int maxFrame;

    private final BufferSize size;
    private final Pools pools;
    private final int node;
    private final long bottom;

    /** The address after the last buffer. Whoever takes buffers from below it moves it down. */
    long top;

    private @Nullable Mempool pool;

    Stash(BufferSize size, Pools pools, int node, Scratch scratch) {
        this.size = size;
        this.pools = pools;
        this.node = node;
        headroom = size.headroom();
        maxFrame = size.maxFrame();
        bottom = scratch.take((long) (Limits.MAX_FAN_OUT + DRAW) * Long.BYTES);
        top = bottom;
    }

    /** Returns zero if the pool is empty. */
    long take() {
        if (top == bottom && !refill()) {
            return 0;
        }
        top -= Long.BYTES;
        return getLong(top);
    }

    /** Whether there are now this many, which is no more than an entry has branches. */
    boolean has(long count) {
        while (top - bottom < count * Long.BYTES) {
            if (!draw(DRAW)) {
                return false;
            }
        }
        return true;
    }

    void giveBack() {
        if (top != bottom) {
            Mbuf.free(bottom, (int) (top - bottom) / Long.BYTES);
            top = bottom;
        }
    }

    private boolean refill() {
        return draw(DRAW) || draw(DRAW / 8) || draw(1);
    }

    private boolean draw(int count) {
        if (pool == null) {
            pool = pools.find(size, node);
        }
        if (pool == null || !pool.take(top, count)) {
            return false;
        }
        top += (long) count * Long.BYTES;
        return true;
    }
}
