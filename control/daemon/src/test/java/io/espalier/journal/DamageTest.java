package io.espalier.journal;

import static io.espalier.journal.JournalTest.commit;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {
    @TempDir
    Path directory;

    @Test
    void aFileThatEndsAnywhereInTheLastCommitGivesTheOneBefore() throws IOException {
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(1, "first: 1"));
            journal.commit(commit(2, "second: 2"));
        }
        Path file = onlyDataFile();
        byte[] whole = Files.readAllBytes(file);
        String text = new String(whole, ISO_8859_1);
        int second = text.indexOf("second: 2");

        for (int end = text.lastIndexOf('}', second) + 1; end <= text.lastIndexOf('}'); end += 7) {
            Files.write(file, Arrays.copyOf(whole, end));
            try (Journal journal = new Journal(directory)) {
                assertThat(journal.lastCommit()).as("cut at %d", end).contains(commit(1, "first: 1"));
            }
        }
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(2, "again: 2"));
            assertThat(journal.lastCommit()).contains(commit(2, "again: 2"));
        }
    }

    @Test
    void aSegmentThatWasHardlyBegunIsPassedOver() throws IOException {
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(1, "first: 1"));
        }
        Path file = onlyDataFile();
        byte[] whole = Files.readAllBytes(file);
        Path next = Files.createDirectory(directory.resolve("commits/000000000002"));
        try (Journal journal = new Journal(directory)) {
            assertThat(journal.lastCommit()).contains(commit(1, "first: 1"));
        }

        for (int end : new int[] {0, 2, 4, 60, 300, 1000}) {
            Files.write(next.resolve(file.getFileName()), Arrays.copyOf(whole, end));
            try (Journal journal = new Journal(directory)) {
                assertThat(journal.lastCommit()).as("cut at %d", end).contains(commit(1, "first: 1"));
            }
        }
    }

    @Test
    void aLengthThatPointsPastTheFileDoesNotKeepTheJournalShut() throws IOException {
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(1, "first: 1"));
        }
        byte[] damaged = Files.readAllBytes(onlyDataFile());
        damaged[0] = 0x20;
        Files.write(onlyDataFile(), damaged);

        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(2, "second: 2"));
            assertThat(journal.lastCommit()).contains(commit(2, "second: 2"));
        }
    }

    @Test
    void aChangedByteIsNeverTakenForTheConfiguration() throws IOException {
        try (Journal journal = new Journal(directory)) {
            journal.commit(commit(1, "first: 1"));
            journal.commit(commit(2, "second: 2"));
        }
        Path file = onlyDataFile();
        Files.writeString(file, Files.readString(file, ISO_8859_1).replace("second: 2", "second: 3"), ISO_8859_1);

        try (Journal journal = new Journal(directory)) {
            assertThat(journal.lastCommit()).contains(commit(1, "first: 1"));
        }
    }

    @Test
    void everyAcknowledgedCommitOutlivesAKill() throws IOException {
        Random random = new Random(1);
        for (int life = 0; life < 2; life++) {
            List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
            command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
            command.addAll(
                    List.of("-cp", System.getProperty("java.class.path"), Writer.class.getName(), "" + directory));
            Process writer = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            long acknowledged;
            try (BufferedReader numbers = writer.inputReader()) {
                acknowledged = Long.parseLong(
                        numbers.lines().skip(random.nextInt(30)).findFirst().orElseThrow());
                writer.destroyForcibly().onExit().join();
            }

            try (Journal journal = new Journal(directory)) {
                Commit last = journal.lastCommit().orElseThrow();
                assertThat(last.number()).isGreaterThanOrEqualTo(acknowledged);
                assertThat(last.equals(Writer.numbered(last.number()))).isTrue();
                assertThat(journal.lastEvents(10)).isNotEmpty();
            }
        }
    }

    /** Commits until it is killed, and prints the number of each commit that is acknowledged. */
    static final class Writer {
        private Writer() {}

        public static void main(String[] arguments) {
            try (Journal journal = new Journal(Path.of(arguments[0]))) {
                long first = journal.lastCommit().map(Commit::number).orElse(0L) + 1;
                for (long number = first; number < first + 10_000; number++) {
                    IntStream.range(0, 100).forEach(i -> journal.record(Event.now("commit", "one more", Map.of())));
                    journal.commit(numbered(number));
                    System.out.println(number);
                }
            }
        }

        static Commit numbered(long number) {
            return commit(number, ("# " + number + "\n").repeat(40_000));
        }
    }

    private Path onlyDataFile() throws IOException {
        try (Stream<Path> files = Files.walk(directory.resolve("commits"))) {
            return files.filter(file -> file.toString().endsWith(".cq4"))
                    .findFirst()
                    .orElseThrow();
        }
    }
}
