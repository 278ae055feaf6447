package io.espalier.journal;

import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.TailerDirection;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/**
 * One Chronicle queue of typed records, with a file for each hour in which something was written. For one thread of the
 * one process that holds the router's lock.
 *
 * <pre>
 * | format version (8) | type (8) | length (32, little-endian) | payload |
 * </pre>
 */
final class RecordLog implements AutoCloseable {
    static final int FORMAT_VERSION = 1;
    static final int MAX_PAYLOAD_BYTES = 128 << 10;

    private static final int BLOCK_BYTES = 1 << 20;

    private final Path directory;
    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;

    RecordLog(Path directory, SyncMode syncMode) throws IOException {
        this.directory = Files.createDirectories(directory);
        // It holds only a lock and a listing of the files. A writer that was killed would leave the lock taken.
        Files.deleteIfExists(directory.resolve(SingleChronicleQueue.QUEUE_METADATA_FILE));
        queue = SingleChronicleQueueBuilder.binary(directory)
                .rollCycle(RollCycles.FAST_HOURLY)
                .blockSize(BLOCK_BYTES)
                .syncMode(syncMode)
                .build();
        appender = queue.createAppender();
    }

    void append(int type, byte[] payload) {
        try (DocumentContext document = appender.writingDocument()) {
            document.wire()
                    .bytes()
                    .writeUnsignedByte(FORMAT_VERSION)
                    .writeUnsignedByte(type)
                    .writeInt(payload.length)
                    .write(payload);
        }
    }

    /** Returns once all that was appended is on disk. */
    void sync() {
        appender.sync();
    }

    /** Shows the type and payload of each record, newest first, for as long as the visitor returns true. */
    void readBackwards(BiPredicate<Integer, byte[]> visitor) {
        try (ExcerptTailer tailer =
                queue.createTailer().direction(TailerDirection.BACKWARD).toEnd()) {
            boolean more = true;
            while (more) {
                try (DocumentContext document = tailer.readingDocument()) {
                    more = document.isPresent() && visit(document.wire().bytes(), visitor);
                }
            }
        }
    }

    /** Deletes the oldest files until the rest fit in the budget, but never the newest {@code keptFiles}. */
    void trim(long budgetBytes, int keptFiles) throws IOException {
        List<Path> newestFirst;
        try (Stream<Path> files = Files.list(directory)) {
            newestFirst = files.filter(file -> file.toString().endsWith(SingleChronicleQueue.SUFFIX))
                    .sorted(Comparator.reverseOrder())
                    .toList();
        }
        long bytes = 0;
        for (int i = 0; i < newestFirst.size(); i++) {
            bytes += Files.size(newestFirst.get(i));
            if (i >= keptFiles && bytes > budgetBytes) {
                Files.delete(newestFirst.get(i));
            }
        }
        queue.refreshDirectoryListing();
    }

    @Override
    public void close() {
        appender.close();
        queue.close();
    }

    private boolean visit(Bytes<?> record, BiPredicate<Integer, byte[]> visitor) {
        int version = record.readUnsignedByte();
        if (version != FORMAT_VERSION) {
            throw new Failure(directory + " holds journal format " + version + ", and this Espalier reads format "
                    + FORMAT_VERSION + "; run the release that wrote it, or move the directory away");
        }
        int type = record.readUnsignedByte();
        int length = record.readInt();
        if (length < 0 || length > record.readRemaining()) {
            throw new Failure(directory + " holds a damaged record; move the directory away to start afresh");
        }
        byte[] payload = new byte[length];
        record.read(payload);
        return visitor.test(type, payload);
    }
}
