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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.SyncMode;

/**
 * The configuration commits. Each is its UTF-8 text in PART records, then a COMMIT record of JSON, all in one segment. A
 * commit that was cut short has no COMMIT record, and so never happened.
 */
final class CommitLog implements AutoCloseable {
    static final long BUDGET_BYTES = 128L << 20;

    private static final int PART = 1;
    private static final int COMMIT = 2;

    private final RecordLog log;

    CommitLog(Path directory) {
        log = new RecordLog(directory, SyncMode.SYNC);
    }

    void append(Commit commit) throws IOException {
        byte[] text = commit.config().text().getBytes(UTF_8);
        List<LogRecord> records = new ArrayList<>();
        for (int at = 0; at < text.length; at += LogRecord.MAX_PAYLOAD_BYTES) {
            int end = Math.min(text.length, at + LogRecord.MAX_PAYLOAD_BYTES);
            records.add(new LogRecord(PART, Arrays.copyOfRange(text, at, end)));
        }
        Map<String, Object> json = new TreeMap<>(Map.of(
                "number", commit.number(),
                "time", commit.time().toString(),
                "cause", commit.cause(),
                "file", commit.config().name(),
                "startup-digest", commit.startupDigest()));
        Commit.Trial trial = commit.trial();
        if (trial != null) {
            json.putAll(Map.of("trial-until", trial.until().toString(), "fallback", trial.fallback()));
        }
        records.add(new LogRecord(COMMIT, Json.compact(json)));
        log.append(records);
        log.trim(BUDGET_BYTES);
    }

    Stream<Commit> newestFirst() {
        return log.segments().flatMap(CommitLog::newestFirst);
    }

    @Override
    public void close() {
        log.close();
    }

    private static Stream<Commit> newestFirst(List<LogRecord> records) {
        Deque<Commit> commits = new ArrayDeque<>();
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        for (LogRecord record : records) {
            if (record.type() == PART) {
                text.writeBytes(record.payload());
            } else if (record.type() == COMMIT) {
                JsonNode json = Json.parse(record.payload());
                commits.addFirst(new Commit(
                        json.path("number").asLong(),
                        Instant.parse(json.path("time").asText()),
                        json.path("cause").asText(),
                        new SourceText(json.path("file").asText(), text.toString(UTF_8)),
                        json.path("startup-digest").asText(),
                        json.has("fallback")
                                ? new Commit.Trial(
                                        Instant.parse(json.path("trial-until").asText()),
                                        json.path("fallback").asLong())
                                : null));
                text.reset();
            }
        }
        return commits.stream();
    }
}
