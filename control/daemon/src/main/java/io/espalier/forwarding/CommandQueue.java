package io.espalier.forwarding;

import io.espalier.shm.command.Command;
import io.espalier.shm.event.Event;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The commands on their way to one fast path process. It waits out a full ring, and hands back the answers in order.
 * While there is no fast path it takes nothing, since each new connection begins by sending all that is wanted.
 */
final class CommandQueue {
    private static final class Pending {
        /** Null for a place in the queue that someone waits for. */
        final @Nullable Command command;

        final Consumer<Event.Answer> onAnswer;
        Event.@Nullable Answer answer;

        Pending(@Nullable Command command, Consumer<Event.Answer> onAnswer) {
            this.command = command;
            this.onAnswer = onAnswer;
        }
    }

    private static final Event.Answer REACHED = new Event.Done(0);

    private final ToLongFunction<Command> ring;
    private final Queue<Pending> unsent = new ArrayDeque<>();
    private final Queue<Pending> sent = new ArrayDeque<>();
    private final Long2ObjectHashMap<Pending> byNumber = new Long2ObjectHashMap<>();
    private final Queue<CompletableFuture<Boolean>> waiters = new ArrayDeque<>();
    private boolean connected;

    /** @param ring sends a command and gives its number, or a negative one if it could not */
    CommandQueue(ToLongFunction<Command> ring) {
        this.ring = ring;
    }

    void submit(Command command) {
        submit(command, answer -> {});
    }

    /** The callback is not called if the fast path ends first. */
    void submit(Command command, Consumer<Event.Answer> onAnswer) {
        if (connected) {
            unsent.add(new Pending(command, onAnswer));
        }
    }

    /** Gives true once all that has been submitted is answered, or false if the fast path ends first. */
    CompletableFuture<Boolean> answered() {
        CompletableFuture<Boolean> waiter = new CompletableFuture<>();
        if (connected) {
            waiters.add(waiter);
            unsent.add(new Pending(null, reached -> waiters.remove().complete(true)));
        } else {
            waiter.complete(false);
        }
        return waiter;
    }

    void onAnswer(Event.Answer answer) {
        Pending pending = byNumber.remove(answer.number());
        if (pending != null) {
            pending.answer = answer;
            handBack();
        }
    }

    /** Sends what fits in the ring, and returns how many. */
    int flush() {
        int count = 0;
        for (Pending next = unsent.peek(); next != null; next = unsent.peek(), count++) {
            if (next.command == null) {
                next.answer = REACHED;
            } else {
                long number = ring.applyAsLong(next.command);
                if (number < 0) {
                    break;
                }
                byNumber.put(number, next);
            }
            sent.add(unsent.remove());
        }
        handBack();
        return count;
    }

    void setConnected(boolean now) {
        connected = now;
        unsent.clear();
        sent.clear();
        byNumber.clear();
        List<CompletableFuture<Boolean>> disappointed = List.copyOf(waiters);
        waiters.clear();
        disappointed.forEach(waiter -> waiter.complete(false));
    }

    boolean isBusy() {
        return !unsent.isEmpty() || !sent.isEmpty();
    }

    private void handBack() {
        for (Pending first = sent.peek(); first != null && first.answer != null; first = sent.peek()) {
            sent.remove().onAnswer.accept(first.answer);
        }
    }
}
