package io.espalier.journal;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import net.openhft.chronicle.bytes.SyncMode;

/** The events, each a record that holds one JSON object. */
final class EventLog implements AutoCloseable {
    static final long BUDGET_BYTES = 256L << 20;

    private static final int EVENT = 3;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final RecordLog log;
    private final long budgetBytes;

    EventLog(Path directory, long budgetBytes) throws IOException {
        this.budgetBytes = budgetBytes;
        log = new RecordLog(directory, SyncMode.NONE);
    }

    void append(Event event) throws IOException {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("time", TIME.format(event.time()));
        json.put("kind", event.kind());
        json.put("text", event.text());
        json.putAll(new TreeMap<>(event.details()));
        List<Record> record = List.of(new Record(EVENT, Json.compact(json)));
        boolean grows = !log.hasRoomFor(record);
        log.append(record);
        if (grows) {
            log.trim(budgetBytes);
        }
    }

    /** The newest events, oldest first. */
    List<JsonNode> last(int count) {
        Deque<JsonNode> events = new ArrayDeque<>();
        Iterator<List<Record>> segments = log.segments().iterator();
        while (events.size() < count && segments.hasNext()) {
            List<Record> records = segments.next();
            for (int index = records.size() - 1; index >= 0 && events.size() < count; index--) {
                events.addFirst(Json.parse(records.get(index).payload()));
            }
        }
        return List.copyOf(events);
    }

    @Override
    public void close() {
        log.close();
    }
}
