package io.espalier.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import net.openhft.chronicle.bytes.SyncMode;

/**
 * The RSVP packets, each a record of type SENT or RECEIVED.
 *
 * <pre>
 * | microseconds since 1970 (64) | length of the name (8) | the interface's name | the IP packet |
 * </pre>
 */
final class MessageLog implements AutoCloseable {
    private static final int SENT = 4;
    private static final int RECEIVED = 5;
    private static final long BUDGET_BYTES = 64L << 20;

    private final RecordLog log;

    MessageLog(Path directory) {
        log = new RecordLog(directory, SyncMode.NONE);
    }

    void append(Message message) throws IOException {
        byte[] name = message.interfaceName().getBytes(UTF_8);
        ByteBuffer out = ByteBuffer.allocate(
                        Long.BYTES + 1 + name.length + message.packet().remaining())
                .putLong(ChronoUnit.MICROS.between(Instant.EPOCH, message.time()))
                .put((byte) name.length)
                .put(name)
                .put(message.packet().duplicate());
        log.appendWithin(BUDGET_BYTES, new LogRecord(message.sent() ? SENT : RECEIVED, out.array()));
    }

    /** The newest messages, oldest first. */
    List<Message> last(int count) {
        return log.last(count).stream().map(MessageLog::decode).toList();
    }

    @Override
    public void close() {
        log.close();
    }

    private static Message decode(LogRecord record) {
        ByteBuffer in = ByteBuffer.wrap(record.payload());
        Instant time = Instant.EPOCH.plus(in.getLong(), ChronoUnit.MICROS);
        byte[] name = new byte[Byte.toUnsignedInt(in.get())];
        in.get(name);
        return new Message(time, record.type() == SENT, new String(name, UTF_8), in.slice());
    }
}
