package io.espalier.journal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.SyncMode;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/**
 * A directory of numbered segments. Each process starts a new one, so nothing is ever written after a record that a kill
 * cut off. For one thread of the one process that holds the router's lock.
 */
final class RecordLog implements AutoCloseable {
    private final Path directory;
    private final SyncMode syncMode;
    private final Deque<Path> newestFirst = new ArrayDeque<>();
    private long lastNumber;
    private @Nullable Segment open;

    /** Writes nothing, so it opens on a full disk too. */
    RecordLog(Path directory, SyncMode syncMode) {
        this.directory = directory;
        this.syncMode = syncMode;
        String[] names = directory.toFile().list((parent, name) -> name.matches("[0-9]{12}"));
        for (String name :
                Stream.of(names == null ? new String[0] : names).sorted().toList()) {
            newestFirst.addFirst(directory.resolve(name));
            lastNumber = Long.parseLong(name);
        }
    }

    boolean hasRoomFor(List<LogRecord> records) {
        return open != null && open.room() >= sizeOf(records);
    }

    /** Appends the records to one segment. */
    void append(List<LogRecord> records) throws IOException {
        Segment segment = open != null && hasRoomFor(records) ? open : startSegment(sizeOf(records));
        try {
            records.forEach(segment::append);
            if (syncMode == SyncMode.SYNC) {
                segment.sync();
            }
        } catch (RuntimeException | InternalError e) {
            close();
            throw e;
        }
    }

    /** Appends a record, and keeps the log within its budget. */
    void appendWithin(long budgetBytes, LogRecord record) throws IOException {
        boolean grows = !hasRoomFor(List.of(record));
        append(List.of(record));
        if (grows) {
            trim(budgetBytes);
        }
    }

    /** The newest records, oldest first. */
    List<LogRecord> last(int count) {
        Deque<LogRecord> found = new ArrayDeque<>();
        Iterator<List<LogRecord>> segments = segments().iterator();
        while (found.size() < count && segments.hasNext()) {
            List<LogRecord> records = segments.next();
            for (int index = records.size() - 1; index >= 0 && found.size() < count; index--) {
                found.addFirst(records.get(index));
            }
        }
        return List.copyOf(found);
    }

    /** Begins a segment with these records, and leaves at least as much room again. */
    void appendToNewSegment(List<LogRecord> records) throws IOException {
        startSegment(2 * sizeOf(records));
        append(records);
    }

    /** The records of each segment, the newest segment first. Each is read when the stream comes to it. */
    Stream<List<LogRecord>> segments() {
        return newestFirst.stream().map(Segment::read);
    }

    /** Deletes the oldest segments until the rest fit in the budget, but never the newest. */
    void trim(long budgetBytes) {
        long bytes = newestFirst.stream().mapToLong(RecordLog::bytesOf).sum();
        while (bytes > budgetBytes && newestFirst.size() > 1) {
            bytes -= bytesOf(newestFirst.getLast());
            IoUtil.delete(newestFirst.removeLast().toFile(), true);
        }
    }

    @Override
    public void close() {
        if (open != null) {
            open.close();
            open = null;
        }
    }

    private Segment startSegment(long bytes) throws IOException {
        close();
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
            Segment.force(directory.resolve(".."));
        }
        Path next = directory.resolve(String.format(Locale.ROOT, "%012d", ++lastNumber));
        Segment segment = new Segment(next, bytes, syncMode);
        newestFirst.addFirst(next);
        open = segment;
        return segment;
    }

    private static long sizeOf(List<LogRecord> records) {
        long bytes = 0;
        for (LogRecord record : records) {
            bytes += Segment.sizeOf(record);
        }
        return bytes;
    }

    private static long bytesOf(Path segment) {
        File[] files = segment.toFile().listFiles();
        return files == null ? 0 : Stream.of(files).mapToLong(File::length).sum();
    }
}
