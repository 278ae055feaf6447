package io.espalier.fastpath.table;

import static org.agrona.UnsafeApi.getInt;
import static org.agrona.UnsafeApi.getLong;
import static org.agrona.UnsafeApi.getLongVolatile;
import static org.agrona.UnsafeApi.putLong;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.bindings.linux.Pages;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.agrona.UnsafeApi;
import org.junit.jupiter.api.Test;

/** The claim that the tables rest on: no worker can see a record once it has been freed, or before it is whole. */
class GraceTest {
    private static final int WORDS = 8;
    private static final int UPDATES = 1_000_000;

    @Test
    void aWorkerThatKeepsJoiningAndLeavingSeesOnlyWholeLiveRecords() {
        AtomicBoolean done = new AtomicBoolean();
        try (Grace grace = new Grace(1, () -> {});
                Arena arena = new Arena(4 << 20, grace);
                Pages slot = Pages.of(Long.BYTES)) {
            replace(arena, slot.address(), 0);
            CompletableFuture<Long> torn = CompletableFuture.supplyAsync(
                    () -> read(grace, arena.base(), slot.address(), done), task -> new Thread(task).start());
            for (int version = 1; version <= UPDATES; version++) {
                arena.retire(replace(arena, slot.address(), version));
                arena.reclaim();
            }
            done.set(true);
            assertThat(torn.join()).isZero();
        }
    }

    @Test
    void aRecordIsKeptForAsLongAsAWorkerHoldsItsEpoch() {
        try (Grace grace = new Grace(2, () -> {});
                Arena arena = new Arena(4 << 20, grace)) {
            int block = arena.allocate(64);
            grace.join(1);
            grace.announce(1, grace.epoch());
            arena.retire(block);
            IntStream.range(0, 3).forEach(i -> arena.reclaim());
            assertThat(arena.bytesInUse()).isPositive();

            grace.announce(1, grace.epoch());
            arena.reclaim();
            assertThat(arena.bytesInUse()).isZero();
        }
    }

    private static int replace(Arena arena, long slot, long version) {
        int block = arena.allocate(WORDS * Long.BYTES);
        for (long word = 0; word < WORDS; word++) {
            putLong(arena.base() + block + word * Long.BYTES, version);
        }
        int earlier = getInt(slot);
        UnsafeApi.putIntRelease(null, slot, block);
        return earlier;
    }

    /** Freeing a block overwrites its first word, and using it again overwrites them all. */
    private static long read(Grace grace, long base, long slot, AtomicBoolean done) {
        long torn = 0;
        while (!done.get()) {
            grace.join(0);
            for (int burst = 0; burst < 3; burst++) {
                long epoch = grace.epoch();
                long record = base + getInt(slot);
                long version = getLong(record + Long.BYTES);
                for (long word = WORDS - 1; word >= 0; word--) {
                    torn += getLongVolatile(null, record + word * Long.BYTES) == version ? 0 : 1;
                }
                grace.announce(0, epoch);
            }
            grace.announce(0, Grace.ABSENT);
        }
        return torn;
    }
}
