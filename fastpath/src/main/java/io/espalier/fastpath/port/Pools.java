package io.espalier.fastpath.port;

import io.espalier.bindings.dpdk.DpdkException;
import io.espalier.bindings.dpdk.Mempool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The packet buffers: one pool of each size on each NUMA node that needs it, made when it is first needed. */
public final class Pools implements AutoCloseable {
    /** What DPDK keeps with each buffer. */
    private static final int BUFFER_OVERHEAD = 192;

    private static final int STANDARD_PER_JUMBO = 4;

    private final int standardCount;
    private final Workforce workforce;
    private final Map<Key, Mempool> pools = new ConcurrentHashMap<>();
    private final List<Mempool> all = new ArrayList<>();

    private record Key(BufferSize size, int node) {}

    /** The standard pool takes this many bytes. There are as many small buffers, and a quarter as many jumbo ones. */
    public Pools(long bytes, Workforce workforce) throws DpdkException {
        this.workforce = workforce;
        standardCount = (int) (bytes / (BufferSize.STANDARD.headroom() + BufferSize.STANDARD.room() + BUFFER_OVERHEAD));
        provide(BufferSize.SMALL, workforce.nodes().get(0));
        provide(BufferSize.STANDARD, workforce.nodes().get(0));
    }

    /** The pool that a worker on this node takes from. There is none for jumbo frames until a port can carry them. */
    public @Nullable Mempool find(BufferSize size, int node) {
        return pools.get(new Key(size, node));
    }

    public long capacity() {
        return sum(Mempool::capacity);
    }

    public long available() {
        return sum(Mempool::available);
    }

    /** Makes sure that this node and every worker's have buffers of this size, and returns this node's. */
    Mempool provide(BufferSize size, int node) throws DpdkException {
        for (int workerNode : workforce.nodes()) {
            make(size, workerNode);
        }
        return make(size, node < 0 ? workforce.nodes().get(0) : node);
    }

    /**
     * Buffers that devices' queues may hold between them. If every queue stalled full, each pool would still have
     * enough for the workers' caches and bursts.
     */
    int spareForQueues(BufferSize largest) {
        return count(largest) / 2;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(all);
    }

    private int count(BufferSize size) {
        return size == BufferSize.JUMBO ? standardCount / STANDARD_PER_JUMBO : standardCount;
    }

    private Mempool make(BufferSize size, int node) throws DpdkException {
        Mempool pool = find(size, node);
        if (pool == null) {
            int cache = Math.min(Mempool.MAX_CACHE, count(size) / (6 * workforce.size()));
            try {
                pool = new Mempool(count(size), cache, size.headroom() + size.room(), node);
            } catch (DpdkException e) {
                throw new DpdkException(e.getMessage() + ": lower fastpath.memory, or give NUMA node " + node
                        + " more memory or huge pages");
            }
            pools.put(new Key(size, node), pool);
            all.add(pool);
        }
        return pool;
    }

    private long sum(ToLongFunction<Mempool> figure) {
        long sum = 0;
        for (int i = 0; i < all.size(); i++) {
            sum += figure.applyAsLong(all.get(i));
        }
        return sum;
    }
}
