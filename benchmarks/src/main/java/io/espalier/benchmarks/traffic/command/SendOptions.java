package io.espalier.benchmarks.traffic.command;

import io.espalier.shm.command.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** For the commands that send, and so can measure latency. */
final class SendOptions {
    @Option(
            names = "--tx",
            required = true,
            paramLabel = "PORT",
            description = "Where to send: " + PortOptions.FORMS + ".")
    private Device tx;

    @Option(names = "--chart", paramLabel = "FILE", description = "Also draw the result, as SVG.")
    private @Nullable Path chart;

    Device tx() {
        return tx;
    }

    void check() {
        if (chart != null) {
            Checks.writable(chart);
        }
    }

    void saveChart(String svg) throws IOException {
        if (chart != null) {
            Files.writeString(chart, svg);
        }
    }
}
