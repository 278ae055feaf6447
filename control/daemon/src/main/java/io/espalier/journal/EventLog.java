package io.espalier.journal;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.openhft.chronicle.bytes.SyncMode;

/** The events, each a record that holds one JSON object. They are numbered in a row, across restarts too. */
final class EventLog implements AutoCloseable {
    static final long BUDGET_BYTES = 256L << 20;

    private static final int EVENT = 3;

    private final RecordLog log;
    private final long budgetBytes;
    private long lastNumber = -1;

    EventLog(Path directory, long budgetBytes) {
        this.budgetBytes = budgetBytes;
        log = new RecordLog(directory, SyncMode.NONE);
    }

    void append(Event event) throws IOException {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("number", lastNumber() + 1);
        json.put("time", Json.time(event.time()));
        json.put("kind", event.kind());
        json.put("text", event.text());
        json.putAll(new TreeMap<>(event.details()));
        log.appendWithin(budgetBytes, new LogRecord(EVENT, Json.compact(json)));
        lastNumber++;
    }

    /** The newest events, oldest first. */
    List<JsonNode> last(int count) {
        return log.last(count).stream()
                .map(record -> Json.parse(record.payload()))
                .toList();
    }

    /** The newest of the events that follow the one of this number. */
    List<JsonNode> after(long number, int most) {
        return last((int) Math.max(0, Math.min(most, lastNumber() - number)));
    }

    @Override
    public void close() {
        log.close();
    }

    private long lastNumber() {
        if (lastNumber < 0) {
            lastNumber = last(1).stream()
                    .mapToLong(event -> event.path("number").asLong())
                    .sum();
        }
        return lastNumber;
    }
}
