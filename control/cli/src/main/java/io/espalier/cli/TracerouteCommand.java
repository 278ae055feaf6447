package io.espalier.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.config.yaml.BadInputException;
import io.espalier.text.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "traceroute",
        description = "Draw a tree as its packets find it, hop by hop. Exits with 1 unless it reaches every leaf.")
final class TracerouteCommand implements Runnable {
    private static final int HIGHEST_TTL = 255;

    /** RFC 6425 §4.3.3: a router that does not answer may still forward. */
    private static final int MOST_SILENT_STEPS = 2;

    @Mixin
    private ProbeOptions probe;

    @Option(names = "--max-hops", paramLabel = "N", defaultValue = "30", description = "Default: 30.")
    private int maxHops;

    @Override
    public void run() {
        if (maxHops < 1 || maxHops > HIGHEST_TTL) {
            throw new BadInputException("--max-hops must be from 1 to " + HIGHEST_TTL);
        }
        Trace trace = new Trace();
        for (int ttl = 1, silent = 0; ttl <= maxHops && silent < MOST_SILENT_STEPS && !trace.isWhole(); ttl++) {
            JsonNode step = probe.send(probe.query().with("ttl", ttl).with("expect", trace.expected()));
            trace.add(ttl, step);
            silent = step.path("replies").isEmpty() ? silent + 1 : 0;
        }
        trace.lines().forEach(probe.text()::println);
        probe.asJson(trace.result());
        if (!trace.result().unreached().isEmpty()) {
            throw new Failure("not reached: " + PingTally.some(trace.result().unreached()));
        }
    }
}
