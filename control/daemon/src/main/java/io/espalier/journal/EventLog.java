package io.espalier.journal;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import net.openhft.chronicle.bytes.SyncMode;

/** The events, each a record that holds one JSON object. */
final class EventLog implements AutoCloseable {
    private static final int EVENT = 3;
    private static final long BUDGET_BYTES = 256L << 20;
    private static final int EVENTS_BETWEEN_TRIMS = 100;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final RecordLog log;
    private long appended;

    EventLog(Path directory) throws IOException {
        log = new RecordLog(directory, SyncMode.NONE);
    }

    void append(Event event) throws IOException {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("time", TIME.format(event.time()));
        json.put("kind", event.kind());
        json.put("text", event.text());
        json.putAll(new TreeMap<>(event.details()));
        log.append(EVENT, Json.compact(json));
        if (appended++ % EVENTS_BETWEEN_TRIMS == 0) {
            log.trim(BUDGET_BYTES, 1);
        }
    }

    /** The newest events, oldest first. */
    List<JsonNode> last(int count) {
        Deque<JsonNode> events = new ArrayDeque<>();
        log.readBackwards((type, payload) -> {
            events.addFirst(Json.parse(payload));
            return events.size() < count;
        });
        return List.copyOf(events);
    }

    @Override
    public void close() {
        log.close();
    }
}
