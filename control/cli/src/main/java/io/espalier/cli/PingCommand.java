package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.yaml.BadInputException;
import io.espalier.text.Failure;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "ping",
        description = "Send LSP pings down a tree. Exits with 1 unless every leaf answers each of them once.")
final class PingCommand implements Callable<Integer> {
    private static final long INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(200);

    @Mixin
    private ProbeOptions probe;

    @Option(names = "--node", paramLabel = "ADDRESS", description = "Ask only the leaf that has this address.")
    private @Nullable String node;

    @Option(names = "--count", paramLabel = "N", defaultValue = "3", description = "Default: 3.")
    private int count;

    @Override
    public Integer call() throws InterruptedException {
        if (count < 1) {
            throw new BadInputException("--count must be 1 or more");
        }
        PingTally tally = new PingTally();
        for (int round = 1; round <= count; round++) {
            long startNs = System.nanoTime();
            JsonNode result = probe.send(probe.query().with("node", node));
            probe.text().println("Request " + round + ": " + tally.add(result, node != null));
            if (round < count) {
                TimeUnit.NANOSECONDS.sleep(startNs + INTERVAL_NS - System.nanoTime());
            }
        }
        probe.text().println();
        tally.table().print(probe.text());
        probe.asJson(tally.rows());
        List<String> complaints = tally.complaints();
        if (!complaints.isEmpty()) {
            throw new Failure(String.join("; ", complaints));
        }
        return ExitCode.OK;
    }
}
