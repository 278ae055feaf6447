package io.espalier.journal;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.espalier.text.Failure;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import org.agrona.IoUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Chronicle queue of one file and a fixed size, which one process writes once. Its space is taken before the first
 * record, since a mapped file that meets a full disk faults in the middle of a write.
 */
final class Segment implements AutoCloseable {
    static final int BLOCK_BYTES = 1 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(Segment.class);
    // The queue's clock stands still, so this is its only file.
    private static final String DATA_FILE = "19700101F.cq4";
    private static final String LOCK_FILE = SingleChronicleQueue.QUEUE_METADATA_FILE;
    private static final int LOCK_FILE_BYTES = 128 << 10;
    /** Chronicle maps this much beyond each block. Here it is also the room for the file's header and indexes. */
    private static final int OVERLAP_BYTES = BLOCK_BYTES / 4;

    private static final int FRAMING_BYTES = 16;
    private static final long HEADER_WAIT_MS = 50;

    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private long room;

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
        queue = builder(directory).syncMode(syncMode).build();
        appender = queue.createAppender();
    }

    /** The room that a record takes. */
    static long sizeOf(LogRecord record) {
        return (long) FRAMING_BYTES + LogRecord.HEADER_BYTES + record.payload().length;
    }

    /** Readies a segment that an earlier process wrote for {@link #read}. */
    static void seal(Path directory) throws IOException {
        Files.deleteIfExists(directory.resolve(LOCK_FILE));
        Path data = directory.resolve(DATA_FILE);
        if (Files.exists(data) && Files.size(data) % BLOCK_BYTES != OVERLAP_BYTES) {
            // A file that was cut off cannot be mapped. Filled out, its last record fails the checksum.
            try (RandomAccessFile file = new RandomAccessFile(data.toFile(), "rw")) {
                file.setLength((file.length() / BLOCK_BYTES + 1) * BLOCK_BYTES + OVERLAP_BYTES);
            }
        }
    }

    /** The records of a segment, oldest first, up to the first that is not whole. */
    static List<LogRecord> read(Path directory) {
        List<LogRecord> records = new ArrayList<>();
        try (SingleChronicleQueue reading = builder(directory).readOnly(true).build();
                ExcerptTailer tailer = reading.createTailer()) {
            for (Optional<LogRecord> next = next(tailer); next.isPresent(); next = next(tailer)) {
                records.add(next.get());
            }
        } catch (Exception | InternalError e) {
            // Chronicle throws checked exceptions that it does not declare, and follows a damaged length off the file.
            if (!isDamage(e)) {
                throw new Failure("cannot read " + directory + ": " + e.getMessage(), e);
            }
            LOG.debug("{} ends after {} records: {}", directory, records.size(), e.toString());
        }
        return records;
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
            document.wire().bytes().writeInt(bytes.length).write(bytes);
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

    private static SingleChronicleQueueBuilder builder(Path directory) {
        return SingleChronicleQueueBuilder.binary(directory)
                .rollCycle(RollCycles.FAST_DAILY)
                .timeProvider(() -> 0)
                .blockSize(BLOCK_BYTES)
                .timeoutMS(HEADER_WAIT_MS);
    }

    /** A file that cannot be opened must not pass for an empty one, or an older commit would come back. */
    private static boolean isDamage(Throwable error) {
        if (error instanceof Failure || error instanceof IOException) {
            return error instanceof StreamCorruptedException;
        }
        Throwable cause = error.getCause();
        return cause == null || isDamage(cause);
    }

    private static Optional<LogRecord> next(ExcerptTailer tailer) {
        try (DocumentContext document = tailer.readingDocument()) {
            if (!document.isPresent()) {
                return Optional.empty();
            }
            Bytes<?> in = document.wire().bytes();
            int length = in.readInt();
            if (length < 0 || length > Math.min(in.readRemaining(), BLOCK_BYTES)) {
                return Optional.empty();
            }
            byte[] bytes = new byte[length];
            in.read(bytes);
            return LogRecord.decode(bytes);
        }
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
