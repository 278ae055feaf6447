package io.espalier.fastpath.forward;

import static org.agrona.UnsafeApi.putLong;

import io.espalier.bindings.dpdk.Mbuf;

/** A native array of packets, as DPDK's burst functions take. */
final class MbufList {
    final long address;
    private long end;

    MbufList(long memory) {
        address = memory;
        end = memory;
    }

    void add(long mbuf) {
        putLong(end, mbuf);
        end += Long.BYTES;
    }

    void freeAll() {
        if (end != address) {
            Mbuf.free(address, (int) (end - address) / Long.BYTES);
            end = address;
        }
    }
}
