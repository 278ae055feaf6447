package io.espalier.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.espalier.config.yaml.SourceText;
import io.espalier.rsvp.codec.wire.Octets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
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
    void eventsStayWithinTheirBudgetAndTheNewestAreKept() throws IOException {
        long budget = 4L * Segment.BLOCK_BYTES;
        try (EventLog log = new EventLog(directory, budget)) {
            for (int i = 0; i < 10_000; i++) {
                log.append(Event.now("leaf-up", "x".repeat(1000), Map.of("lsp-id", i)));
            }

            assertThat(log.last(600))
                    .extracting(event -> event.path("lsp-id").asInt())
                    .isEqualTo(IntStream.range(9400, 10_000).boxed().toList());
        }
        try (Stream<Path> files = Files.walk(directory)) {
            assertThat(files.filter(Files::isRegularFile)
                            .mapToLong(file -> file.toFile().length())
                            .sum())
                    .isBetween(budget / 2, budget);
        }
    }

    @Test
    void notesComeBackAsTheyLastStoodInAJournalThatDoesNotGrow() throws IOException {
        Random random = new Random(1);
        Map<String, Octets> expected = new HashMap<>();
        for (int life = 0; life < 3; life++) {
            try (Journal journal = new Journal(directory)) {
                assertThat(journal.notes()).isEqualTo(expected);
                for (int change = 0; change < 5000; change++) {
                    String key = "label/" + random.nextInt(100);
                    Octets note = random.nextInt(4) == 0 ? null : Octets.copyOf(new byte[random.nextInt(2000)]);
                    journal.remember(key, note);
                    expected.compute(key, (unused, old) -> note);
                    if (change % 50 == 0) {
                        assertThat(journal.notes()).isEqualTo(expected);
                    }
                }
            }
        }
        try (Stream<Path> segments = Files.list(directory.resolve("notes"))) {
            assertThat(segments).hasSize(1);
        }
    }

    @Test
    void aLaterFormatIsRefusedByName() {
        byte[] bytes = new LogRecord(1, new byte[0]).encode();
        bytes[4] = 2;
        CRC32C crc = new CRC32C();
        crc.update(bytes, 4, 2);
        ByteBuffer.wrap(bytes).putInt((int) crc.getValue());

        assertThatThrownBy(() -> LogRecord.decode(bytes)).hasMessageContaining("format 2");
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
            assertThat(journal.eventsAfter(4, 100))
                    .extracting(event -> event.path("number").asInt())
                    .containsExactly(5, 6);
            assertThat(journal.eventsAfter(6, 100)).isEmpty();
        }
    }

    static Commit commit(long number, String text) {
        return new Commit(
                number, Instant.ofEpochSecond(number), "apply", new SourceText("router.yaml", text), "digest", null);
    }
}
