package io.espalier.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.rsvp.codec.wire.Octets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.openhft.chronicle.bytes.SyncMode;

/**
 * What one control process leaves for the next, such as label bindings: bytes by key. A record of type SET or FORGET
 * changes one key. Each segment begins with every note there is, and the older ones then go, so the log stays within a
 * few times the size of its content.
 *
 * <pre>
 * | length of the key (16) | the key, in UTF-8 | the note |
 * </pre>
 */
final class NoteLog implements AutoCloseable {
    private static final int SET = 6;
    private static final int FORGET = 7;

    private final RecordLog log;
    private final Map<String, Octets> notes = new HashMap<>();
    private boolean behind;

    NoteLog(Path directory) {
        log = new RecordLog(directory, SyncMode.NONE);
        List<List<LogRecord>> segments = new ArrayList<>(log.segments().toList());
        Collections.reverse(segments);
        segments.forEach(records -> records.forEach(this::replay));
    }

    Map<String, Octets> all() {
        return Map.copyOf(notes);
    }

    /** Whether the disk lacks changes that {@link #take} was given. */
    boolean isBehind() {
        return behind;
    }

    /** Makes the changes in memory, and gives what {@link #write} needs to make them on disk. */
    List<LogRecord> take(Map<String, Optional<Octets>> changes) {
        List<LogRecord> records = new ArrayList<>();
        changes.forEach((key, note) -> {
            // A note that is too long for a record is as good as one that a kill cut off.
            Optional<Octets> kept = note.filter(bytes -> lengthOf(key, bytes) <= LogRecord.MAX_PAYLOAD_BYTES);
            Octets before = kept.isPresent() ? notes.put(key, kept.get()) : notes.remove(key);
            if (!kept.equals(Optional.ofNullable(before))) {
                records.add(record(kept.isPresent() ? SET : FORGET, key, kept.orElse(Octets.EMPTY)));
            }
        });
        return records;
    }

    void missed() {
        behind = true;
    }

    void write(List<LogRecord> records) throws IOException {
        if (!behind && log.hasRoomFor(records)) {
            log.append(records);
            return;
        }
        // The changes come first, so that what they forget stays forgotten if a kill leaves the old segments too.
        List<LogRecord> everything = new ArrayList<>(records);
        everything.removeIf(record -> record.type() == SET);
        notes.forEach((key, note) -> everything.add(record(SET, key, note)));
        log.appendToNewSegment(everything);
        log.trim(0);
        behind = false;
    }

    @Override
    public void close() {
        log.close();
    }

    private void replay(LogRecord record) {
        ByteBuffer in = ByteBuffer.wrap(record.payload());
        byte[] key = new byte[in.getChar()];
        byte[] note = new byte[in.get(key).remaining()];
        in.get(note);
        if (record.type() == SET) {
            notes.put(new String(key, UTF_8), Octets.copyOf(note));
        } else {
            notes.remove(new String(key, UTF_8));
        }
    }

    private static int lengthOf(String key, Octets note) {
        return Character.BYTES + key.getBytes(UTF_8).length + note.length();
    }

    private static LogRecord record(int type, String key, Octets note) {
        byte[] name = key.getBytes(UTF_8);
        ByteBuffer out = ByteBuffer.allocate(lengthOf(key, note)).putChar((char) name.length);
        note.writeTo(out.put(name));
        return new LogRecord(type, out.array());
    }
}
