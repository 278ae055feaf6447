package io.espalier.benchmarks.resilience;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.lab.network.Patience;
import io.espalier.text.Failure;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Random grafts, prunes, cuts and kills, one upon another, and then a search for anything that has leaked. */
final class Soak {
    private static final int TREES = 8;
    /** So few that the last step can ask for every one of them. */
    private static final int LABELS = 200;

    private static final String RSVP_KEYS = "labels: {first: 16, last: " + (15 + LABELS) + "}";
    private static final Duration GAP = Duration.ofMillis(20);
    private static final int LONGEST_PAUSE_MS = 6000;
    private static final List<List<String>> CABLES =
            List.of(List.of("head", "branch"), List.of("branch", "east"), List.of("branch", "west"));

    private final Testbed testbed;
    private final Random random;
    private final PrintStream out;
    private final Map<String, Integer> events = new TreeMap<>();
    private boolean cut;

    Soak(Testbed testbed, long seed, PrintStream out) {
        this.testbed = testbed;
        this.random = new Random(seed);
        this.out = out;
    }

    void run(Duration length) {
        testbed.signal(Plan.of(TREES, Protection.LINK)
                .withRefresh(Duration.ofSeconds(5))
                .withRsvp(RSVP_KEYS));
        long startNs = System.nanoTime();
        int doubled;
        try (Audience audience = new Audience(testbed, Testbed.LEAVES, GAP)) {
            while (System.nanoTime() - startNs < length.toNanos()) {
                String event = step();
                long seconds = Duration.ofNanos(System.nanoTime() - startNs).toSeconds();
                out.printf("%5d s  %-28s %d doubled so far%n", seconds, event, audience.doubled());
                events.merge(event.replaceFirst(":.*", ""), 1, Integer::sum);
                Patience.pause(Duration.ofMillis(random.nextInt(LONGEST_PAUSE_MS)));
            }
            testbed.mend();
            testbed.signal(testbed.plan().withLeaves(Testbed.LEAVES));
            doubled = audience.finish().doubled();
            out.printf("%s: %,d datagrams received, %d doubled%n", events, audience.received(), doubled);
        }
        try (Audience audience = new Audience(testbed, Testbed.LEAVES, GAP)) {
            require(audience.finish().lost() == 0, "a leaf still loses datagrams");
        }
        out.println("Every leaf is served.");
        testbed.signal(Plan.of(0, Protection.NONE).withRsvp(RSVP_KEYS));
        testbed.awaitNoState();
        testbed.routers().forEach(this::requireNothingLeaked);
        out.println("No LSP, table entry, buffer or booking is left on any router.");
        // Labels that are inherited or held down have not leaked, but would have the last trees refused for a while.
        testbed.routers().forEach(testbed::awaitRecovered);
        testbed.signal(Plan.of(LABELS, Protection.NONE).withRsvp(RSVP_KEYS + ", label-hold-down: off"));
        out.println("No label has leaked: " + LABELS + " trees come up on routers that have " + LABELS + " labels.");
        require(doubled == 0, "datagrams were doubled");
    }

    private String step() {
        int choice = random.nextInt(20);
        if (choice < 10) {
            return graftOrPrune();
        }
        if (choice < 17) {
            return cutOrMend();
        }
        return kill(choice < 19 ? "control" : "fastpath");
    }

    private String graftOrPrune() {
        if (testbed.plan().leaves().size() == 1) {
            testbed.configure(testbed.plan().withLeaves(Testbed.LEAVES));
            return "graft";
        }
        String kept = any(Testbed.LEAVES);
        testbed.configure(testbed.plan().withLeaves(List.of(kept)));
        return "prune: all but " + kept;
    }

    private String cutOrMend() {
        cut = !cut;
        if (!cut) {
            testbed.mend();
            return "mend";
        }
        List<String> ends = any(CABLES);
        testbed.cable(ends.get(0), ends.get(1)).cut();
        return "cut: " + ends;
    }

    private String kill(String role) {
        String router = any(testbed.routers());
        requireNoInternalError(router);
        ProcessHandle process = testbed.process(router, role);
        process.destroyForcibly();
        testbed.awaitSuccessor(router, role, process);
        return "kill " + role + ": " + router;
    }

    private void requireNothingLeaked(String router) {
        Testbed.await(() -> router + " has leaked: " + testbed.show(router, "counters"), () -> {
            JsonNode counters = testbed.show(router, "counters");
            return counters.requiredAt("/fastpath/entries").asLong() == 0
                    && counters.requiredAt("/fastpath/matches").asLong() == 0
                    && counters.requiredAt("/fastpath/buffers-free").equals(counters.requiredAt("/fastpath/buffers"));
        });
        JsonNode interfaces = testbed.show(router, "interfaces");
        require(
                interfaces.findValues("reserved-bandwidth").stream().allMatch(booked -> booked.asLong() == 0),
                router + " still books bandwidth: " + interfaces);
        requireNoInternalError(router);
    }

    private void requireNoInternalError(String router) {
        require(
                testbed.show(router, "counters")
                                .requiredAt("/control/internal-errors")
                                .asLong()
                        == 0,
                router + " has had an internal error");
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new Failure(otherwise);
        }
    }
}
