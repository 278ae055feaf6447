package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.ApiClient;
import io.espalier.api.Json;
import io.espalier.api.Query;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Prints events as they happen, across restarts of control too, until it is interrupted or its output is closed. */
final class EventFollower {
    private static final int FIRST_EVENTS = 10;
    private static final int MOST_AT_ONCE = 100_000;
    private static final Duration PAUSE = Duration.ofMillis(200);

    private final ApiClient api;
    private final PrintWriter out;
    private final boolean json;
    private long lastNumber;

    EventFollower(ApiClient api, PrintWriter out, boolean json) {
        this.api = api;
        this.out = out;
        this.json = json;
    }

    void follow(@Nullable Integer first) {
        print(new Query("/events").with("last", Objects.requireNonNullElse(first, FIRST_EVENTS)));
        while (!out.checkError() && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(PAUSE.toNanos());
            try {
                print(new Query("/events").with("after", lastNumber).with("last", MOST_AT_ONCE));
            } catch (Failure restarting) {
                // The journal keeps what happens meanwhile.
            }
        }
    }

    private void print(Query query) {
        for (JsonNode event : api.get(query.target())) {
            lastNumber = event.path("number").asLong();
            out.println(
                    json
                            ? new String(Json.compact(event), UTF_8)
                            : PlainText.of(String.format(
                                    Locale.ROOT,
                                    "%s  %-14s  %s",
                                    event.path("time").asText(),
                                    event.path("kind").asText(),
                                    event.path("text").asText())));
        }
    }
}
