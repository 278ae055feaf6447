package io.espalier.guard;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.journal.StateFile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/**
 * The sequence numbers that outlive this process. This router's own start from the clock's second, or from above the
 * last process's if that is later (RFC 2747 §3.1, §3.2). Of a sender that takes no challenge, the highest is kept.
 */
final class Sequences {
    private static final int FORMAT_VERSION = 1;

    /** @param era the upper half of this router's numbers */
    private record Content(int version, long era, Map<String, Long> senders) {}

    private final StateFile file;
    private final Map<String, Long> senders = new ConcurrentHashMap<>();
    private volatile long era;
    private long last;

    Sequences(Path path, Instant now, Executor writer) {
        file = new StateFile(path, writer, () -> new Content(FORMAT_VERSION, era, senders));
        JsonNode saved = file.read(FORMAT_VERSION);
        saved.path("senders")
                .properties()
                .forEach(
                        sender -> senders.put(sender.getKey(), sender.getValue().asLong()));
        era = Math.max(now.getEpochSecond(), saved.path("era").asLong() + 1);
        last = era << Integer.SIZE;
        file.write();
    }

    long next() {
        if (++last >>> Integer.SIZE != era) {
            era = last >>> Integer.SIZE;
            file.writeSoon();
        }
        return last;
    }

    Optional<Long> highestOf(String sender) {
        return Optional.ofNullable(senders.get(sender));
    }

    int size() {
        return senders.size();
    }

    void remember(String sender, long highest) {
        if (!Objects.equals(senders.put(sender, highest), highest)) {
            file.writeSoon();
        }
    }
}
