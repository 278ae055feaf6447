package io.espalier.fastpath;

import io.espalier.bindings.dpdk.Dpdk;
import io.espalier.bindings.linux.Cores;
import io.espalier.bindings.linux.Epoll;
import io.espalier.fastpath.forward.Worker;
import io.espalier.fastpath.host.HostQueues;
import io.espalier.fastpath.host.TapBridge;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** A running fast path: a thread for each worker, one for the host interfaces, one for BFD, and the caller's for commands. */
final class FastPath implements AutoCloseable {
    /** A sleeping thread looks around this often, even if nothing wakes it. */
    private static final int LONG_SLEEP_MS = 100;

    private static final int SHORT_SLEEP_MS = 1;

    /** A worker whose ports cannot wake it naps this often, for this long, before it sleeps. */
    private static final int NAPS = 50;

    private static final long NAP_NS = 20_000;
    private static final long MAX_COMMAND_DELAY_NS = 4_000_000;

    /** BFD's timers are this fine. */
    private static final long BFD_TICK_NS = 1_000_000;

    private static final long IDLE_BFD_TICK_NS = 50_000_000;

    private final Options options;
    private final Forwarder forwarder;
    private final TapBridge bridge;
    private final Epoll hostSleeper = new Epoll();
    private final Epoll workerSleeper = new Epoll();
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean stopping;
    private volatile boolean stopped;

    FastPath(Options options) throws IOException {
        this.options = options;
        HostQueues queues = new HostQueues();
        // A pinned worker makes no system call, so the host's thread looks for its frames instead of being woken.
        boolean pinned = !options.cores().isEmpty();
        Runnable wakeSender = pinned ? () -> {} : workerSleeper::wake;
        bridge = new TapBridge(queues, hostSleeper, pinned ? SHORT_SLEEP_MS : LONG_SLEEP_MS, wakeSender);
        forwarder = new Forwarder(
                options,
                new Forwarder.Hookup(
                        queues,
                        bridge,
                        bridge::undelivered,
                        pinned ? () -> {} : hostSleeper::wake,
                        wakeSender,
                        pinned ? List.of() : List.of(workerSleeper)));
    }

    /** Starts the threads, and serves commands until {@link #stop}. */
    void run() throws IOException {
        for (int i = 0; i < forwarder.workers().size(); i++) {
            startWorker(i);
        }
        start("host", () -> {
            while (!stopped) {
                bridge.doWork();
            }
        });
        start("bfd", () -> {
            while (!stopped) {
                LockSupport.parkNanos(forwarder.bfd().poll(System.nanoTime()) ? BFD_TICK_NS : IDLE_BFD_TICK_NS);
            }
        });
        // What start-up left behind must not bring on a collection later.
        System.gc();
        forwarder.steward().begin();
        IdleStrategy idle = new BackoffIdleStrategy(0, 0, NAP_NS, MAX_COMMAND_DELAY_NS);
        while (!stopping) {
            idle.idle(forwarder.serveCommands(System.currentTimeMillis()));
        }
    }

    /** Any thread may call it. */
    void stop() {
        stopping = true;
    }

    @Override
    public void close() {
        stopped = true;
        hostSleeper.wake();
        workerSleeper.wake();
        try {
            for (Thread thread : threads) {
                thread.join();
            }
            CloseHelper.closeAll(forwarder, hostSleeper, workerSleeper);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void startWorker(int index) throws IOException {
        Worker worker = forwarder.workers().get(index);
        CompletableFuture<Optional<String>> failure = new CompletableFuture<>();
        start("worker-" + index, () -> {
            try {
                if (!options.cores().isEmpty()) {
                    Cores.pin(options.cores().get(index));
                }
                Dpdk.registerThread();
            } catch (IOException e) {
                failure.complete(Optional.of(e.getMessage() + ": correct fastpath.cores"));
                return;
            }
            worker.join();
            failure.complete(Optional.empty());
            work(worker);
            worker.leave();
            Dpdk.unregisterThread();
        });
        if (failure.join().isPresent()) {
            throw new IOException(failure.join().get());
        }
    }

    private void work(Worker worker) {
        boolean pinned = !options.cores().isEmpty();
        int idleRounds = 0;
        while (!stopped) {
            if (worker.poll() > 0) {
                idleRounds = 0;
            } else {
                if (idleRounds == NAPS) {
                    worker.rest();
                }
                idleRounds = Math.min(idleRounds, NAPS) + 1;
                if (!pinned) {
                    sleep(worker, idleRounds);
                }
            }
        }
    }

    private void sleep(Worker worker, int idleRounds) {
        if (worker.canSleep()) {
            worker.rest();
            workerSleeper.await(LONG_SLEEP_MS);
        } else if (idleRounds < NAPS) {
            LockSupport.parkNanos(NAP_NS);
        } else {
            workerSleeper.await(SHORT_SLEEP_MS);
        }
    }

    private void start(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        threads.add(thread);
        thread.start();
    }
}
