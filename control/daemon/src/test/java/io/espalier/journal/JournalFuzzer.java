package io.espalier.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.SyncMode;
import org.agrona.IoUtil;

/**
 * Damage never passes for a record. An input is read as one record, and a short one also as patches to a segment's file,
 * each an offset of two bytes and a value. The segment must then yield the records that were written, or the first few.
 */
public final class JournalFuzzer {
    private static final Path SEGMENT = Path.of("target/fuzz/journal/segment");
    private static final int PATCH_BYTES = 3;
    private static final int MOST_PATCHES = 4;
    private static final List<LogRecord> WRITTEN = IntStream.range(1, 4)
            .mapToObj(type -> new LogRecord(type, ("record " + type).getBytes(UTF_8)))
            .toList();

    private static Path file;
    private static byte[] whole;
    /** The places that are in use, or near one that is. */
    private static int[] places;

    private JournalFuzzer() {}

    public static List<byte[]> seeds() {
        return List.of(new LogRecord(1, new byte[20]).encode(), new byte[PATCH_BYTES]);
    }

    public static void fuzzerInitialize() throws IOException {
        IoUtil.delete(SEGMENT.toFile(), true);
        try (Segment segment = new Segment(SEGMENT, 1, SyncMode.NONE)) {
            WRITTEN.forEach(segment::append);
        }
        try (Stream<Path> files = Files.list(SEGMENT)) {
            file = files.filter(each -> each.toString().endsWith(".cq4"))
                    .findFirst()
                    .orElseThrow();
        }
        whole = Files.readAllBytes(file);
        places = IntStream.range(0, whole.length)
                .filter(at -> whole[at] != 0)
                .flatMap(at -> IntStream.range(at, at + 8))
                .distinct()
                .toArray();
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try {
            if (LogRecord.decode(input)
                    .filter(record -> !Arrays.equals(record.encode(), input))
                    .isPresent()) {
                throw new AssertionError("a record differs from its bytes");
            }
            if (input.length % PATCH_BYTES == 0 && input.length <= PATCH_BYTES * MOST_PATCHES) {
                readPatched(ByteBuffer.wrap(input));
            }
        } catch (Failure toldToTheOperator) {
            return;
        }
    }

    private static void readPatched(ByteBuffer patches) throws IOException {
        byte[] damaged = whole.clone();
        while (patches.hasRemaining()) {
            damaged[places[patches.getChar() % places.length]] = patches.get();
        }
        Files.delete(file);
        Files.write(file, damaged);
        List<LogRecord> read = Segment.read(SEGMENT);
        for (int i = 0; i < read.size(); i++) {
            if (i >= WRITTEN.size()
                    || !Arrays.equals(read.get(i).encode(), WRITTEN.get(i).encode())) {
                throw new AssertionError("record " + i + " is not the one that was written there");
            }
        }
    }
}
