package io.espalier.shm.counter;

/** Figures about the fast path as a whole. */
public enum Gauge implements Named {
    ENTRIES,
    NEXT_HOPS,
    MATCHES,
    /** Bytes of the forwarding table in use. */
    TABLE_BYTES,
    BUFFERS,
    /** Packet buffers that are in no queue and no packet. */
    BUFFERS_FREE,
    TO_HOST_PACKETS,
    FROM_HOST_PACKETS,
    COMMANDS,
    /** Garbage collections since the process became ready. */
    GARBAGE_COLLECTIONS
}
