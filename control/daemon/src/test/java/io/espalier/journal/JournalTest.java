package io.espalier.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.config.yaml.SourceText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import net.openhft.chronicle.bytes.SyncMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    @TempDir
    Path directory;

    @Test
    void aNewJournalIsEmpty() {
        try (Journal journal = new Journal(directory)) {
            assertThat(journal.lastCommit()).isEmpty();
            assertThat(journal.lastEvents(10)).isEmpty();
        }
    }

    @Test
    void theLastCommitOpensWholeHoweverLargeItIs() {
        Commit large = commit(2, "name: télé\n".repeat(500_000));
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(1, "a: 1"));
            journal.commit(large);
        }

        try (Journal journal = new Journal(directory)) {
            assertThat(journal.lastCommit().orElseThrow().equals(large)).isTrue();
        }
    }

    @Test
    void aCommitThatWasCutShortNeverHappened() throws IOException {
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(1, "a: 1"));
        }
        try (RecordLog log = new RecordLog(directory.resolve("commits"), SyncMode.SYNC)) {
            log.append(1, "half of a text".getBytes(StandardCharsets.UTF_8));
        }

        try (Journal journal = new Journal(directory)) {
            assertThat(journal.lastCommit()).contains(commit(1, "a: 1"));
            journal.commit(commit(2, "a: 2"));
            assertThat(journal.lastCommit()).contains(commit(2, "a: 2"));
        }
    }

    @Test
    void theNewestEventsComeBackOldestFirstAcrossARestart() {
        for (int life = 0; life < 2; life++) {
            try (Journal journal = new Journal(directory)) {
                for (int i = 0; i < 3; i++) {
                    journal.record(Event.now("leaf-up", "event " + life + "." + i, Map.of("lsp-id", i)));
                }
            }
        }

        try (Journal journal = new Journal(directory)) {
            assertThat(journal.lastEvents(4))
                    .extracting(event -> event.path("text").asText() + " " + event.path("lsp-id"))
                    .containsExactly("event 0.2 2", "event 1.0 0", "event 1.1 1", "event 1.2 2");
        }
    }

    private static Commit commit(long number, String text) {
        return new Commit(number, Instant.ofEpochSecond(number), new SourceText("router.yaml", text), "digest");
    }
}
