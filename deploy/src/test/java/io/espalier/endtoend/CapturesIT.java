package io.espalier.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.benchmarks.comparison.Contender;
import io.espalier.benchmarks.comparison.Job;
import io.espalier.benchmarks.comparison.PlainC;
import io.espalier.benchmarks.comparison.Workshop;
import io.espalier.bindings.linux.Cores;
import io.espalier.lab.network.Router.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The measuring tools themselves are right: the generator's frames and verdicts, and the C baseline's copies. */
class CapturesIT {
    @TempDir
    Path directory;

    @Test
    void wiresharkReadsTheStreamsAsTheyWereAskedFor() {
        String fields = "frame.time_relative frame.len eth.dst vlan.id mpls.label ip.dst ip.checksum.status ipv6.dst "
                + "udp.checksum.status";

        Path labelled = pcap("--count 3 --streams 2 --labels 1000,16 --vlan 7 --mac 02:00:00:00:00:01 --size 301");
        assertThat(read(labelled, fields))
                .containsExactly(
                        "0.000000000 297 02:00:00:00:00:01 7 1000,16 232.1.1.1 1 1",
                        "0.001000000 297 02:00:00:00:00:01 7 1001,16 232.1.1.2 1 1",
                        "0.002000000 297 02:00:00:00:00:01 7 1000,16 232.1.1.1 1 1");

        assertThat(read(pcap("--count 2 --streams 2 --group ff3e::8000:1 --rate 8k"), fields))
                .containsExactly(
                        "0.000000000 76 33:33:80:00:00:01 ff3e::8000:1 1",
                        "0.100000000 76 33:33:80:00:00:02 ff3e::8000:2 1");
    }

    @Test
    void eachKindOfFaultInACaptureIsCounted() throws IOException {
        byte[] good = Files.readAllBytes(pcap("--count 10 --size 104"));
        int header = 24;
        int record = 16 + 100;
        good[header + 8 * record - 1] ^= 1;
        ByteArrayOutputStream bad = new ByteArrayOutputStream();
        bad.write(good, 0, header);
        IntStream.of(0, 2, 1, 3, 3, 3, 5, 6, 7, 8).forEach(number -> bad.write(good, header + number * record, record));
        Path file = Files.write(directory.resolve("bad.pcap"), bad.toByteArray());

        Outcome outcome = Shell.run(Shell.espalier(
                "traffic", "receive", "--json", "--count=10", "--wait=0", "--rx=vdev:net_pcap0,rx_pcap=" + file));

        JsonNode branch = Json.parse(outcome.output().getBytes(UTF_8)).at("/branches/0");
        assertThat(Stream.of("received", "lost", "duplicated", "reordered", "damaged")
                        .map(name -> branch.required(name).asInt()))
                .containsExactly(7, 3, 2, 1, 1);
        assertThat(outcome.errors()).contains("1 damaged, 2 duplicated, 1 reordered, 3 lost");
        assertThat(outcome.status()).isOne();
    }

    @Test
    void theBaselineDoesTheWholeJobBothWays() throws IOException, InterruptedException {
        Path input = directory.resolve("in.pcap");
        Job.writeCapture(input, 1400);
        List<String> devices = List.of(
                "net_pcap0,rx_pcap=" + input,
                "net_pcap1,tx_pcap=" + directory.resolve("1.pcap"),
                "net_pcap2,tx_pcap=" + directory.resolve("2.pcap"));
        try (Workshop build = new Workshop()) {
            Path program = PlainC.compile(Path.of("../benchmarks/src/main/c/baseline.c"), build);
            for (boolean sharing : List.of(false, true)) {
                try (Workshop workshop = new Workshop()) {
                    Contender.Meter meter = new PlainC(program, sharing)
                            .start(new Job(devices, Cores.allowed().nextSetBit(0)), workshop);
                    Waiting.eventually(() -> assertThat(meter.copies()).isEqualTo(2 * Job.LABELS));
                }
                assertSwapped(1);
                assertSwapped(2);
            }
        }
    }

    private void assertSwapped(int port) {
        assertThat(read(directory.resolve(port + ".pcap"), "frame.len eth.dst mpls.label mpls.ttl udp.checksum.status"))
                .containsExactlyElementsOf(IntStream.range(0, Job.LABELS)
                        .mapToObj(i -> "1396 02:00:00:00:02:0%d %d 63 1".formatted(port, Job.FIRST_LABEL + i + port))
                        .toList());
    }

    private Path pcap(String options) {
        Path file = directory.resolve("streams.pcap");
        Shell.output(Shell.espalier((Object[]) ("traffic pcap " + file + " " + options).split(" ")));
        return file;
    }

    /** A line for each frame, of the fields that it has. A checksum's status is 1 if it is right. */
    private static List<String> read(Path file, String fields) {
        String command = "tshark -n -o ip.check_checksum:TRUE -o udp.check_checksum:TRUE -T fields -r " + file + " -e "
                + fields.replace(" ", " -e ");
        return Shell.output(new ProcessBuilder(command.split(" ")))
                .lines()
                .map(line -> line.replaceAll("\t+", " "))
                .toList();
    }
}
