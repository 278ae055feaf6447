package io.espalier.benchmarks.resilience;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** The host peer floods the router branch with Path messages, of which half are malformed and half ask for new trees. */
public final class Flood {
    /** How much state a neighbour may set up. */
    public static final int SUB_LSPS = 200;

    public static final Plan PLAN = Plan.of(4, Protection.NONE).withRsvp("max-sub-lsps-per-neighbor: " + SUB_LSPS);

    private final Testbed testbed;
    private final Duration gap;

    public Flood(Testbed testbed, Duration gap) {
        this.testbed = testbed;
        this.gap = gap;
    }

    public Damage send(int messages) throws IOException {
        try (Audience audience = new Audience(testbed, Testbed.LEAVES, gap)) {
            Process peer = testbed.lab()
                    .command("peer", "/usr/bin/python3", "-B", "src/test/python/neighbor.py", "flood", "" + messages)
                    .redirectErrorStream(true)
                    .start();
            String complaint = new String(peer.getInputStream().readAllBytes(), UTF_8);
            if (peer.onExit().join().exitValue() != 0) {
                throw new Failure("the flood failed: " + complaint);
            }
            return audience.finish();
        }
    }

    /** How many trees peer holds. */
    public long trees() {
        return testbed.show("branch", "lsp").size() - PLAN.trees();
    }

    public JsonNode counters() {
        return testbed.show("branch", "counters");
    }

    /** The resident memory of {@code control} or {@code fastpath}. */
    long residentMib(String role) throws IOException {
        Path status = Path.of("/proc/" + testbed.process("branch", role).pid() + "/status");
        return Files.readAllLines(status).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("[^0-9]", "")) / 1024)
                .sum();
    }
}
