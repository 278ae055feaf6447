package io.espalier.benchmarks.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code src/main/c/baseline.c}. */
public record PlainC(Path program, boolean sharing) implements Contender {
    /** Builds it for this very processor. */
    public static Path compile(Path source, Workshop workshop) throws IOException, InterruptedException {
        Path program = workshop.directory().resolve("baseline");
        String flags = workshop.run(List.of("pkg-config", "--cflags", "--libs", "libdpdk"));
        List<String> command = new ArrayList<>(List.of("gcc", source.toString(), "-o", program.toString()));
        command.addAll(List.of(flags.strip().split("\\s+")));
        // After DPDK's flags, which name an older processor.
        command.addAll(List.of("-O3", "-march=native", "-Wall", "-Wextra"));
        workshop.run(command);
        return program;
    }

    @Override
    public Meter start(Job job, Workshop workshop) throws IOException {
        List<String> command = new ArrayList<>(List.of(program.toString(), "--lcores=0@" + job.core()));
        command.addAll(
                List.of("--no-huge", "-m256", "--no-pci", "--no-shconf", "--no-telemetry", "--log-level=*:error"));
        job.devices().forEach(device -> command.add("--vdev=" + device));
        command.addAll(List.of(
                "--",
                sharing ? "sharing" : "copying",
                Integer.toString(Job.FIRST_LABEL),
                Integer.toString(Job.LABELS)));
        Process process = workshop.start(command);
        BufferedReader answers = process.inputReader(UTF_8);
        return () -> {
            process.getOutputStream().write('\n');
            process.getOutputStream().flush();
            String answer = answers.readLine();
            if (answer == null) {
                throw workshop.failure("the C baseline has ended");
            }
            return Long.parseLong(answer);
        };
    }
}
