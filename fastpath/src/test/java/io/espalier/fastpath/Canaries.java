package io.espalier.fastpath;

import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.putLong;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.bindings.dpdk.Mbuf;
import io.espalier.bindings.dpdk.Mempool;
import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.port.BufferSize;
import io.espalier.fastpath.port.Pools;
import java.util.ArrayList;
import java.util.List;

/** Marks both ends of every packet buffer, where no frame reaches, to show that nothing writes across them. */
final class Canaries {
    private static final long MARK = 0x5AFE_5AFE_5AFE_5AFEL;

    private final List<Long> places = new ArrayList<>();

    /** Every buffer must be free. */
    Canaries(Pools pools) {
        for (BufferSize size : List.of(BufferSize.SMALL, BufferSize.STANDARD)) {
            Mempool pool = pools.find(size, 0);
            try (Pages all = Pages.of((long) pool.capacity() * Long.BYTES)) {
                assertThat(pool.take(all.address(), pool.capacity())).isTrue();
                for (long i = 0; i < pool.capacity(); i++) {
                    long buffer = Mbuf.ownBuffer(getLong(all.address() + i * Long.BYTES));
                    places.add(buffer);
                    // A driver fills a standard buffer to its end with a frame that is too long. Padding follows that.
                    places.add(buffer + pool.bufferBytes() - (size == BufferSize.SMALL ? Long.BYTES : 0));
                }
                Mbuf.free(all.address(), pool.capacity());
            }
        }
        places.forEach(place -> putLong(place, MARK));
    }

    void check() {
        assertThat(places).allMatch(place -> getLong(place) == MARK);
    }
}
