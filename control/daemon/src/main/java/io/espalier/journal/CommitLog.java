package io.espalier.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.config.yaml.SourceText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import net.openhft.chronicle.bytes.SyncMode;
import org.jspecify.annotations.Nullable;

/**
 * The configuration commits. Each is its UTF-8 text in PART records, then a COMMIT record of JSON that counts them. A
 * commit that was cut short has no COMMIT record, and so never happened.
 */
final class CommitLog implements AutoCloseable {
    private static final int PART = 1;
    private static final int COMMIT = 2;
    private static final long BUDGET_BYTES = 128L << 20;
    // A commit that is written as the hour turns lies in two files.
    private static final int KEPT_FILES = 2;

    private final RecordLog log;

    CommitLog(Path directory) throws IOException {
        log = new RecordLog(directory, SyncMode.SYNC);
    }

    void append(Commit commit) throws IOException {
        byte[] text = commit.config().text().getBytes(UTF_8);
        int parts = 0;
        for (int at = 0; at < text.length; at += RecordLog.MAX_PAYLOAD_BYTES, parts++) {
            log.append(PART, Arrays.copyOfRange(text, at, Math.min(text.length, at + RecordLog.MAX_PAYLOAD_BYTES)));
        }
        log.sync();
        log.append(
                COMMIT,
                Json.compact(Map.of(
                        "number", commit.number(),
                        "time", commit.time().toString(),
                        "file", commit.config().name(),
                        "startup-digest", commit.startupDigest(),
                        "parts", parts)));
        log.sync();
        log.trim(BUDGET_BYTES, KEPT_FILES);
    }

    Optional<Commit> last() {
        LastCommit reader = new LastCommit();
        log.readBackwards(reader);
        return reader.commit();
    }

    @Override
    public void close() {
        log.close();
    }

    private static final class LastCommit implements BiPredicate<Integer, byte[]> {
        private final Deque<byte[]> parts = new ArrayDeque<>();
        private @Nullable JsonNode head;

        @Override
        public boolean test(Integer type, byte[] payload) {
            if (head != null) {
                parts.addFirst(payload);
            } else if (type == COMMIT) {
                head = Json.parse(payload);
            }
            return head == null || parts.size() < head.path("parts").asInt();
        }

        Optional<Commit> commit() {
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            parts.forEach(text::writeBytes);
            return Optional.ofNullable(head)
                    .map(json -> new Commit(
                            json.path("number").asLong(),
                            Instant.parse(json.path("time").asText()),
                            new SourceText(json.path("file").asText(), text.toString(UTF_8)),
                            json.path("startup-digest").asText()));
        }
    }
}
