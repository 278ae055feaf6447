package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.getLong;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.bindings.dpdk.Mempool;
import io.espalier.fastpath.port.BufferSize;
import io.espalier.fastpath.port.Pools;
import org.jspecify.annotations.Nullable;

/** Free buffers of one size, taken from the pool a burst at a time. */
final class Stash {
    final int headroom;
    final int maxFrame;

    private final BufferSize size;
    private final Pools pools;
    private final int node;
    private final long bottom;
    private long top;
    private @Nullable Mempool pool;

    Stash(BufferSize size, Pools pools, int node, Scratch scratch) {
        this.size = size;
        this.pools = pools;
        this.node = node;
        headroom = size.headroom();
        maxFrame = size.maxFrame();
        bottom = scratch.takeArray();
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

    void giveBack() {
        if (top != bottom) {
            Mbuf.free(bottom, (int) (top - bottom) / Long.BYTES);
            top = bottom;
        }
    }

    private boolean refill() {
        if (pool == null) {
            pool = pools.find(size, node);
        }
        for (int count = Burst.CAPACITY; pool != null && count > 0; count /= 8) {
            if (pool.take(bottom, count)) {
                top = bottom + (long) count * Long.BYTES;
                return true;
            }
        }
        return false;
    }
}
