package io.espalier.benchmarks.traffic.trial;

import io.espalier.bindings.dpdk.Dpdk;
import io.espalier.bindings.linux.Cores;
import io.espalier.text.Failure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NoOpIdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one trial: one for each core, or one that sleeps when idle if no core is given. The first sends. The
 * others share the branches, which are the first's too if it is alone.
 */
final class Crew {
    private static final long LONGEST_SLEEP_NS = 100_000;
    private static final long LONGEST_DRAIN_NS = TimeUnit.SECONDS.toNanos(1);

    private final List<Thread> threads = new ArrayList<>();
    private final Phaser ready;
    private volatile boolean working = true;
    private volatile @Nullable Exception failure;

    Crew(List<Integer> cores, @Nullable Sender sender, List<Checker> checkers) {
        int size = Math.max(1, cores.size());
        int firstReceiver = sender != null && size > 1 ? 1 : 0;
        ready = new Phaser(size);
        for (int i = 0; i < size; i++) {
            int member = i;
            Checker[] share = IntStream.range(0, checkers.size())
                    .filter(branch -> firstReceiver + branch % (size - firstReceiver) == member)
                    .mapToObj(checkers::get)
                    .toArray(Checker[]::new);
            Integer core = cores.isEmpty() ? null : cores.get(i);
            threads.add(new Thread(() -> run(core, member == 0 ? sender : null, share), "traffic-" + i));
        }
        threads.forEach(Thread::start);
    }

    /** Throws what has stopped a thread, if anything has. */
    void check() {
        Exception cause = failure;
        if (cause != null) {
            throw new Failure(
                    cause instanceof IOException ? String.valueOf(cause.getMessage()) : cause.toString(), cause);
        }
    }

    /** Returns once the threads have emptied the receive queues and ended. */
    void dismiss() throws InterruptedException {
        working = false;
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private void run(@Nullable Integer core, @Nullable Sender sender, Checker[] checkers) {
        try {
            if (core != null) {
                Cores.pin(core);
            }
            Dpdk.registerThread();
            ready.arriveAndAwaitAdvance();
            IdleStrategy idle =
                    core != null ? NoOpIdleStrategy.INSTANCE : new BackoffIdleStrategy(100, 10, 1000, LONGEST_SLEEP_NS);
            while (working) {
                idle.idle(turn(sender, checkers));
            }
            long startNs = System.nanoTime();
            while (turn(null, checkers) > 0 && System.nanoTime() - startNs < LONGEST_DRAIN_NS) {
                Thread.onSpinWait();
            }
        } catch (IOException | RuntimeException e) {
            failure = e;
            working = false;
            ready.forceTermination();
        } finally {
            Dpdk.unregisterThread();
        }
    }

    private static int turn(@Nullable Sender sender, Checker[] checkers) {
        int work = sender == null ? 0 : sender.poll();
        for (Checker checker : checkers) {
            work += checker.poll();
        }
        return work;
    }
}
