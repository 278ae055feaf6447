package io.espalier.shm;

import io.espalier.shm.counter.CounterTable;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;

/** The fast path's end of the shared file. One thread uses it. */
public final class ControlChannel implements AutoCloseable {
    private static final int COMMANDS_PER_POLL = 256;

    private final FileChannel lock;
    private final SharedFile file;
    private final EventWriter events;
    private MessageHandler onCommand = (type, buffer, offset, length) -> {};
    private Runnable onSession = () -> {};
    private long session;

    private ControlChannel(FileChannel lock, SharedFile file) {
        this.lock = lock;
        this.file = file;
        events = new EventWriter(file.events());
    }

    /**
     * Makes a new shared file. Control ignores it until {@link #serve} is called.
     *
     * @throws IOException if it cannot be made, or another fast path uses the path
     */
    public static ControlChannel create(Path path) throws IOException {
        FileChannel lock = FileChannel.open(
                path.resolveSibling(path.getFileName() + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (lock.tryLock() == null) {
                throw new IOException("another fast path is using it; stop that one first");
            }
            return new ControlChannel(lock, SharedFile.create(path));
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    public CounterTable counters() {
        return file.counters();
    }

    /** Marks the file ready. From now on {@link #poll} passes commands to the handler. */
    public void serve(CommandHandler handler) {
        onCommand = new CommandDecoder(handler, events);
        onSession = handler::beginSession;
        file.set(SharedFile.FAST_PATH_PID, ProcessHandle.current().pid());
        file.set(SharedFile.FAST_PATH_HEARTBEAT_MS, System.currentTimeMillis());
        file.set(SharedFile.STATE, SharedFile.READY);
    }

    /** Beats the heart, admits a new control process, and carries out some commands. Returns how many. */
    public int poll(long nowMs) {
        file.set(SharedFile.FAST_PATH_HEARTBEAT_MS, nowMs);
        long requested = file.get(SharedFile.REQUESTED_SESSION);
        if (requested != session) {
            session = requested;
            file.emptyRings();
            onSession.run();
            file.set(SharedFile.GRANTED_SESSION, session);
        }
        int count = 0;
        // A command waits in its ring until its answer is sure to fit, so no answer is ever lost.
        while (count < COMMANDS_PER_POLL && events.hasRoom() && file.commands().read(onCommand, 1) > 0) {
            count++;
        }
        return count;
    }

    /** Whether a report made outside a command would leave room for the answers. */
    public boolean canReport() {
        return events.hasRoom();
    }

    /** Reports a port's state: while opening it, or else when {@link #canReport} allows. */
    public void report(Event.PortStatus port) {
        events.portStatus(port);
    }

    /** Only when {@link #canReport} allows. */
    public void report(Event.NextHopSwitched nextHop) {
        events.switched(nextHop);
    }

    /** Only when {@link #canReport} allows. */
    public void report(Event.BfdStatus session) {
        events.bfdStatus(session);
    }

    /**
     * Passes an LSP ping to control. Returns false if there is no room.
     *
     * @param port its name, in UTF-8
     */
    public boolean reportEchoRequest(byte[] port, DirectBuffer frame, int offset, int length) {
        return events.hasRoom() && events.echoRequest(port, frame, offset, length);
    }

    @Override
    public void close() {
        file.set(SharedFile.STATE, SharedFile.STOPPED);
        CloseHelper.quietClose(lock);
    }
}
