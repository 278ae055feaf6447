package io.espalier.shm;

import io.espalier.shm.command.Command;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Control's end of the shared file. It finds the fast path whenever one runs, and never blocks. One thread calls
 * {@link #poll} and {@link #send}; any thread may call {@link #status} and {@link #counts}.
 */
public final class FastPathClient {
    /** What {@link #send} returns when the ring is full. Poll, then send the same command again. */
    public static final long BACK_PRESSURED = -1;

    /** What {@link #send} returns while there is no fast path. */
    public static final long NOT_CONNECTED = -2;

    private static final long CHECK_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final int EVENTS_PER_POLL = 1024;

    private final Path path;
    private final CommandEncoder encoder = new CommandEncoder();
    private final Queue<Event> pending = new ArrayDeque<>();
    private final EventDecoder decoder = new EventDecoder(encoder::portName, pending::add);
    private volatile @Nullable SharedFile file;
    private volatile boolean connected;
    private long session;
    private long nextNumber = 1;
    private long checkedNs = System.nanoTime() - CHECK_INTERVAL_NS;

    /**
     * A fast path that is ready.
     *
     * @param heartbeatAgeMs the time since it last looked for commands
     */
    public record Status(long pid, long heartbeatAgeMs) {}

    /** The file need not exist yet. The caller sees to it that a router has only one client at a time. */
    public FastPathClient(Path path) {
        this.path = path;
    }

    /**
     * Hands over the events that have arrived, and returns how many. The handler may send commands.
     *
     * @throws UncheckedIOException if the file cannot be read, or a fast path of another release wrote it
     */
    public int poll(Consumer<Event> handler) {
        long nowNs = System.nanoTime();
        if (nowNs - checkedNs >= CHECK_INTERVAL_NS) {
            checkedNs = nowNs;
            checkFastPath();
        }
        SharedFile current = file;
        if (current != null) {
            current.set(SharedFile.CONTROL_HEARTBEAT_MS, System.currentTimeMillis());
            if (connected) {
                current.events().read(decoder, EVENTS_PER_POLL);
            } else if (current.get(SharedFile.GRANTED_SESSION) == session) {
                connected = true;
                decoder.reset();
                pending.add(new Event.Connected(current.get(SharedFile.FAST_PATH_PID), session == 1));
            }
        }
        int count = pending.size();
        for (int i = 0; i < count; i++) {
            handler.accept(pending.remove());
        }
        return count;
    }

    /** Returns the number that the answer will carry, {@link #BACK_PRESSURED} or {@link #NOT_CONNECTED}. */
    public long send(Command command) {
        SharedFile current = file;
        if (current == null || !connected) {
            return NOT_CONNECTED;
        }
        try {
            if (!encoder.write(current.commands(), nextNumber, command)) {
                return BACK_PRESSURED;
            }
        } catch (RefusedException e) {
            pending.add(new Event.Refused(nextNumber, e.reason(), String.valueOf(e.getMessage())));
        }
        return nextNumber++;
    }

    /** Empty unless a fast path is connected and running. */
    public Optional<Status> status() {
        return Optional.ofNullable(file)
                .filter(current -> connected && current.fastPathRuns())
                .map(current -> new Status(
                        current.get(SharedFile.FAST_PATH_PID),
                        Math.max(0, System.currentTimeMillis() - current.get(SharedFile.FAST_PATH_HEARTBEAT_MS))));
    }

    public Counts counts() {
        SharedFile current = file;
        return current == null ? Counts.NONE : current.counters().read();
    }

    private void checkFastPath() {
        SharedFile current = file;
        if (current == null) {
            attach();
        } else if (!current.fastPathRuns()) {
            // The mapping is left to the garbage collector, since another thread may be reading the counters.
            file = null;
            if (connected) {
                connected = false;
                pending.add(new Event.Disconnected());
            }
        }
    }

    private void attach() {
        try {
            SharedFile.openIfLive(path).ifPresent(found -> {
                session = found.get(SharedFile.REQUESTED_SESSION) + 1;
                found.set(SharedFile.CONTROL_PID, ProcessHandle.current().pid());
                found.set(SharedFile.REQUESTED_SESSION, session);
                file = found;
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }
}
