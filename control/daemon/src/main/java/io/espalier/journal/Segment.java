package io.espalier.journal;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import net.openhft.chronicle.wire.Wires;
import org.agrona.BitUtil;
import org.agrona.IoUtil;

/**
 * A Chronicle queue of one file and a fixed size, which one process writes once. Its space is taken before the first
 * record, since a mapped file that meets a full disk faults in the middle of a write. The place of each record shows
 * whether damage has hidden one before it.
 *
 * <pre>
 * | place in the segment, from 0 (32) | length (32) | record |      little-endian
 * </pre>
 */
final class Segment implements AutoCloseable {
    static final int BLOCK_BYTES = 1 << 20;

    // The queue's clock stands still, so this is its only file.
    private static final String DATA_FILE = "19700101F.cq4";
    private static final String LOCK_FILE = SingleChronicleQueue.QUEUE_METADATA_FILE;
    private static final int LOCK_FILE_BYTES = 128 << 10;
    /** Chronicle maps this much beyond each block. Here it is also the room for the file's header and indexes. */
    private static final int OVERLAP_BYTES = BLOCK_BYTES / 4;

    private static final int FRAMING_BYTES = 16;
    /** Chronicle takes the reserved file for another writer's, and waits this long for a header before it writes one. */
    private static final long HEADER_WAIT_MS = 50;

    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private long room;
    private int appended;

    /** Makes a segment with room for at least this many bytes, or leaves nothing behind. */
    Segment(Path directory, long wantedBytes, SyncMode syncMode) throws IOException {
        room = (wantedBytes + OVERLAP_BYTES + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES - OVERLAP_BYTES;
        Files.createDirectory(directory);
        try {
            reserve(directory.resolve(LOCK_FILE), LOCK_FILE_BYTES);
            reserve(directory.resolve(DATA_FILE), room + 2 * OVERLAP_BYTES);
            if (syncMode == SyncMode.SYNC) {
                for (Path each : List.of(directory.resolve(DATA_FILE), directory, directory.resolve(".."))) {
                    force(each);
                }
            }
        } catch (IOException e) {
            IoUtil.delete(directory.toFile(), true);
            throw e;
        }
        queue = SingleChronicleQueueBuilder.binary(directory)
                .rollCycle(RollCycles.FAST_DAILY)
                .timeProvider(() -> 0)
                .blockSize(BLOCK_BYTES)
                .syncMode(syncMode)
                .timeoutMS(HEADER_WAIT_MS)
                .build();
        appender = queue.createAppender();
    }

    /** The room that a record takes. */
    static long sizeOf(LogRecord record) {
        return (long) FRAMING_BYTES + LogRecord.HEADER_BYTES + record.payload().length;
    }

    /**
     * The records of a segment, oldest first, up to the first that is not whole. It walks a copy of the file: Chronicle's
     * own reader maps it, and a damaged length there is a memory fault that cannot be caught in its place.
     */
    static List<LogRecord> read(Path directory) {
        try {
            return recordsIn(ByteBuffer.wrap(Files.readAllBytes(directory.resolve(DATA_FILE))));
        } catch (NoSuchFileException hardlyBegun) {
            return List.of();
        } catch (IOException | Failure e) {
            // A file that cannot be opened must not pass for an empty one, or an older commit would come back.
            throw new Failure("cannot read " + directory + ": " + e.getMessage(), e);
        }
    }

    static void force(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, READ)) {
            channel.force(true);
        }
    }

    long room() {
        return room;
    }

    void append(LogRecord record) {
        room -= sizeOf(record);
        byte[] bytes = record.encode();
        try (DocumentContext document = appender.writingDocument()) {
            document.wire().bytes().writeInt(appended++).writeInt(bytes.length).write(bytes);
        }
    }

    /** Returns once all that was appended is on disk. */
    void sync() {
        appender.sync();
    }

    @Override
    public void close() {
        appender.close();
        queue.close();
    }

    /** A queue file is a row of documents, each after a word that holds its length and kind, and padded to a word. */
    private static List<LogRecord> recordsIn(ByteBuffer file) {
        List<LogRecord> records = new ArrayList<>();
        file.order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at + Integer.BYTES <= file.limit(); ) {
            int header = file.getInt(at);
            int length = Wires.lengthOf(header);
            at += Integer.BYTES;
            if (!Wires.isReady(header) || length > file.limit() - at) {
                break;
            }
            if (Wires.isData(header)) {
                Optional<LogRecord> record =
                        recordIn(file.slice(at, length).order(ByteOrder.LITTLE_ENDIAN), records.size());
                if (record.isEmpty()) {
                    break;
                }
                records.add(record.get());
            }
            at = BitUtil.align(at + length, Integer.BYTES);
        }
        return records;
    }

    private static Optional<LogRecord> recordIn(ByteBuffer document, int place) {
        if (document.remaining() < 2 * Integer.BYTES || document.getInt() != place) {
            return Optional.empty();
        }
        int length = document.getInt();
        if (length < 0 || length > document.remaining()) {
            return Optional.empty();
        }
        byte[] bytes = new byte[length];
        document.get(bytes);
        return LogRecord.decode(bytes);
    }

    private static void reserve(Path file, long bytes) throws IOException {
        ByteBuffer zeros = ByteBuffer.allocate(LOCK_FILE_BYTES);
        try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE)) {
            while (channel.position() < bytes) {
                channel.write(zeros.clear().limit((int) Math.min(zeros.capacity(), bytes - channel.position())));
            }
        }
    }
}
