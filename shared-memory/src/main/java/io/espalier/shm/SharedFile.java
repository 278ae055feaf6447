package io.espalier.shm;

import io.espalier.shm.command.Limits;
import io.espalier.shm.counter.CounterTable;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import io.espalier.shm.counter.PortCounter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.agrona.concurrent.status.CountersReader;

/**
 * The layout of the mapped file.
 *
 * <pre>
 *   0  magic, format version, state      written by the fast path, the state last
 *  64  fast path's pid and heartbeat, the session it has granted
 * 128  control's pid and heartbeat, the session it asks for
 * 4096 command ring, event ring, counter metadata, counter values
 * </pre>
 *
 * <p>Each fast path process makes a new file and renames it into place, so nothing that a dead one left is ever
 * written again. Each control process asks for a new session, and the fast path empties both rings before it grants
 * one, so a record that a dead control process left half written blocks nothing.
 */
final class SharedFile {
    static final int FORMAT_VERSION = 1;

    static final int STATE = 16;
    static final long READY = 1;
    static final long STOPPED = 2;

    static final int FAST_PATH_PID = 64;
    static final int FAST_PATH_HEARTBEAT_MS = 72;
    static final int GRANTED_SESSION = 80;
    static final int CONTROL_PID = 128;
    static final int CONTROL_HEARTBEAT_MS = 136;
    static final int REQUESTED_SESSION = 144;

    private static final long MAGIC = 0x5245_494C_4150_5345L; // "ESPALIER"
    private static final int VERSION_OFFSET = 8;
    private static final int HEADER_BYTES = 4096;
    private static final int RING_BYTES = (1 << 20) + RingBufferDescriptor.TRAILER_LENGTH;
    private static final int COUNTERS =
            Limits.MAX_PORTS * PortCounter.values().length + Drop.values().length + Gauge.values().length;
    private static final int COMMANDS = HEADER_BYTES;
    private static final int EVENTS = COMMANDS + RING_BYTES;
    private static final int METADATA = EVENTS + RING_BYTES;
    private static final int VALUES = METADATA + COUNTERS * CountersReader.METADATA_LENGTH;
    private static final int LENGTH = VALUES + COUNTERS * CountersReader.COUNTER_LENGTH;

    private final UnsafeBuffer header;
    private final RingBuffer commands;
    private final RingBuffer events;
    private final CounterTable counters;

    private SharedFile(MappedByteBuffer mapped) {
        header = new UnsafeBuffer(mapped, 0, HEADER_BYTES);
        commands = new OneToOneRingBuffer(new UnsafeBuffer(mapped, COMMANDS, RING_BYTES));
        events = new OneToOneRingBuffer(new UnsafeBuffer(mapped, EVENTS, RING_BYTES));
        counters = new CounterTable(
                new UnsafeBuffer(mapped, METADATA, VALUES - METADATA),
                new UnsafeBuffer(mapped, VALUES, LENGTH - VALUES));
    }

    /** Puts a new file, not yet ready, in the place of any old one. */
    static SharedFile create(Path path) throws IOException {
        Path fresh = path.resolveSibling(path.getFileName() + ".new");
        Files.deleteIfExists(fresh);
        Files.createFile(fresh, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        // Written out in full, because touching a hole on a full file system would kill the process.
        try (OutputStream out = Files.newOutputStream(fresh)) {
            byte[] zeros = new byte[HEADER_BYTES * 16];
            for (int left = LENGTH; left > 0; left -= zeros.length) {
                out.write(zeros, 0, Math.min(left, zeros.length));
            }
        }
        SharedFile file = new SharedFile(map(fresh));
        file.header.putLong(0, MAGIC);
        file.header.putInt(VERSION_OFFSET, FORMAT_VERSION);
        Files.move(fresh, path, StandardCopyOption.ATOMIC_MOVE);
        return file;
    }

    /**
     * Maps the file if its fast path is ready and running.
     *
     * @throws IOException if the file cannot be read, or a running fast path wrote it in another format
     */
    static Optional<SharedFile> openIfLive(Path path) throws IOException {
        ByteBuffer start = ByteBuffer.allocate(CONTROL_PID).order(ByteOrder.LITTLE_ENDIAN);
        try (FileChannel channel = FileChannel.open(path)) {
            channel.read(start);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        if (start.getLong(0) != MAGIC || start.getLong(STATE) != READY || !runs(start.getLong(FAST_PATH_PID))) {
            return Optional.empty();
        }
        int version = start.getInt(VERSION_OFFSET);
        if (version != FORMAT_VERSION) {
            throw new IOException("the running fast path wrote " + path + " in format " + version + ", not "
                    + FORMAT_VERSION + ": restart both processes from the same release");
        }
        return Optional.of(new SharedFile(map(path))).filter(SharedFile::fastPathRuns);
    }

    long get(int field) {
        return header.getLongVolatile(field);
    }

    void set(int field, long value) {
        header.putLongRelease(field, value);
    }

    boolean fastPathRuns() {
        return get(STATE) == READY && runs(get(FAST_PATH_PID));
    }

    RingBuffer commands() {
        return commands;
    }

    RingBuffer events() {
        return events;
    }

    CounterTable counters() {
        return counters;
    }

    /** Only for the fast path, between the request for a session and its grant. */
    void emptyRings() {
        commands.buffer().setMemory(0, RING_BYTES, (byte) 0);
        events.buffer().setMemory(0, RING_BYTES, (byte) 0);
    }

    /** A process that has died but has not been reaped still has a pid, but no executable. */
    private static boolean runs(long pid) {
        try {
            Files.readSymbolicLink(Path.of("/proc", Long.toString(pid), "exe"));
            return true;
        } catch (IOException e) {
            return e instanceof AccessDeniedException;
        }
    }

    private static MappedByteBuffer map(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            return channel.map(FileChannel.MapMode.READ_WRITE, 0, LENGTH);
        }
    }
}
