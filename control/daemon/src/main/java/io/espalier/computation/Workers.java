package io.espalier.computation;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs work on other threads, and hands each result to the control thread. */
final class Workers implements AutoCloseable {
    /** Each has a thread, so that no repair waits for an improvement, and no neighbour's Path for either. */
    enum Lane {
        ROUTES,
        REPAIRS,
        IMPROVEMENTS
    }

    private static final int MOST_PER_POLL = 64;

    private final Map<Lane, ExecutorService> threads = new EnumMap<>(Lane.class);
    private final Queue<Runnable> results = new ConcurrentLinkedQueue<>();
    private int outstanding;

    private ExecutorService lane(Lane lane) {
        return threads.computeIfAbsent(
                lane,
                unused -> Executors.newSingleThreadExecutor(work -> {
                    Thread thread = new Thread(work, "te-" + lane.name().toLowerCase(Locale.ROOT));
                    thread.setDaemon(true);
                    return thread;
                }));
    }

    /** If the work fails, the taker is given nothing, and then {@link #poll} throws the fault. */
    <T> void submit(Lane lane, Supplier<T> work, Consumer<Optional<T>> taker) {
        outstanding++;
        lane(lane).execute(() -> {
            try {
                T result = work.get();
                results.add(() -> taker.accept(Optional.of(result)));
            } catch (RuntimeException fault) {
                results.add(() -> {
                    taker.accept(Optional.empty());
                    throw fault;
                });
            }
        });
    }

    /** Hands over some of the results, and returns how many. */
    int poll() {
        int count = 0;
        for (; count < MOST_PER_POLL && !results.isEmpty(); count++) {
            outstanding--;
            results.remove().run();
        }
        return count;
    }

    boolean isBusy() {
        return outstanding > 0;
    }

    @Override
    public void close() {
        threads.values().forEach(ExecutorService::shutdown);
    }
}
