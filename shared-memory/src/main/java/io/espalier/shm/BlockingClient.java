package io.espalier.shm;

import io.espalier.shm.command.Command;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.event.Event;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A client that waits for each answer, for programs that drive a fast path and have nothing else to do. */
public final class BlockingClient {
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(60);

    private final FastPathClient client;
    private final Runnable whileWaiting;
    private final List<Event.Answer> answers = new ArrayList<>();
    private final List<Event> news = new ArrayList<>();

    /**
     * Waits for the fast path.
     *
     * @param whileWaiting pauses, or drives a fast path that is in this thread
     * @throws IllegalStateException here and in every method, if the fast path ends or is silent for a minute
     */
    public BlockingClient(Path path, Runnable whileWaiting) {
        client = new FastPathClient(path);
        this.whileWaiting = whileWaiting;
        await(() -> !news.isEmpty());
    }

    /** Returns the answers in the order of the commands. */
    public List<Event.Answer> ask(List<? extends Command> commands) {
        answers.clear();
        for (Command command : commands) {
            await(() -> client.send(command) > 0);
        }
        await(() -> answers.size() == commands.size());
        return answers.stream()
                .sorted(Comparator.comparingLong(Event.Answer::number))
                .toList();
    }

    public Event.Answer ask(Command command) {
        return ask(List.of(command)).get(0);
    }

    /**
     * Has the commands carried out.
     *
     * @throws RefusedException for the first that was refused
     */
    public void apply(List<? extends Command> commands) {
        for (Event.Answer answer : ask(commands)) {
            if (answer instanceof Event.Refused refused) {
                throw new RefusedException(refused.reason(), refused.sentence());
            }
        }
    }

    public void apply(Command... commands) {
        apply(List.of(commands));
    }

    /** Every event so far that was not an answer. */
    public List<Event> news() {
        client.poll(this::take);
        return List.copyOf(news);
    }

    public Counts counts() {
        return client.counts();
    }

    private void await(BooleanSupplier condition) {
        long startNs = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (client.poll(this::take) == 0) {
                if (System.nanoTime() - startNs > PATIENCE_NS) {
                    throw new IllegalStateException("the fast path does not answer");
                }
                whileWaiting.run();
            }
        }
    }

    private void take(Event event) {
        if (event instanceof Event.Disconnected) {
            throw new IllegalStateException("the fast path has ended");
        } else if (event instanceof Event.Answer answer) {
            answers.add(answer);
        } else {
            news.add(event);
        }
    }
}
