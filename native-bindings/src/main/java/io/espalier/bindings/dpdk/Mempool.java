package io.espalier.bindings.dpdk;

import java.util.concurrent.atomic.AtomicInteger;

/** A pool of packet buffers of one size. */
public final class Mempool implements AutoCloseable {
    /** The most buffers that DPDK lets a thread's cache hold. */
    public static final int MAX_CACHE = 512;

    private static final AtomicInteger SERIAL = new AtomicInteger();

    private final long address;
    private final int capacity;
    private final int bufferBytes;

    /**
     * Makes a pool. Without huge pages its memory is outside DPDK's heap, and only software devices can use it.
     *
     * @param cache buffers that each registered thread keeps to itself, give or take a half
     * @param bufferBytes the size of each, headroom included
     * @param node the NUMA node, or -1 for any
     */
    public Mempool(int capacity, int cache, int bufferBytes, int node) throws DpdkException {
        this.capacity = capacity;
        this.bufferBytes = bufferBytes;
        address = Shim.check(
                Shim.CALLS.esp_pool_create("pool" + SERIAL.incrementAndGet(), capacity, cache, bufferBytes, node),
                "allocate " + capacity + " packet buffers of " + bufferBytes + " bytes");
    }

    /** Puts the addresses of this many buffers in a native array, or returns false and takes none. */
    public boolean take(long array, int count) {
        return Shim.CALLS.esp_pool_get(address, array, count) == 0;
    }

    public int capacity() {
        return capacity;
    }

    public int bufferBytes() {
        return bufferBytes;
    }

    /** The free buffers, those in threads' caches included. */
    public int available() {
        return Shim.CALLS.esp_pool_available(address);
    }

    /** Only once no device or thread holds any of its buffers. */
    @Override
    public void close() {
        Shim.CALLS.esp_pool_free(address);
    }

    long address() {
        return address;
    }
}
