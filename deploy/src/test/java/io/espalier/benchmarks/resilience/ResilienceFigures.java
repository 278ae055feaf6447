package io.espalier.benchmarks.resilience;

import io.espalier.benchmarks.resilience.Restarts.Moment;
import io.espalier.lab.network.Lab;
import io.espalier.text.Failure;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/** The suites of {@code ./run bench} that stage failures. docs/resilience.md explains them. */
public final class ResilienceFigures {
    private static final PrintStream OUT = System.out;
    private static final Duration GAP = Duration.ofMillis(1);
    private static final Duration BFD_INTERVAL = Duration.ofMillis(10);
    private static final int ROUNDS = 5;
    private static final int FLOOD_MESSAGES = 50_000;
    private static final String ROW = "%-44s %10s %11s %6s %8s%n";

    private final Testbed testbed;
    private final Repairs repairs;
    private final List<String> arguments;

    private ResilienceFigures(Testbed testbed, List<String> arguments) {
        this.testbed = testbed;
        this.repairs = new Repairs(testbed, GAP);
        this.arguments = arguments;
    }

    public static void main(String[] args) throws IOException {
        Lab lab = new Lab("bench-" + args[0] + "-" + ProcessHandle.current().pid());
        Runtime.getRuntime().addShutdownHook(new Thread(lab::down));
        try {
            lab.up(Testbed.TOPOLOGY, ready -> {});
            new ResilienceFigures(new Testbed(lab), List.of(args).subList(1, args.length)).run(args[0]);
        } catch (Failure e) {
            System.err.println("bench: " + e.getMessage());
            Testbed.TOPOLOGY
                    .network()
                    .routers()
                    .forEach(router -> System.err.println(router.name() + ":\n"
                            + lab.router(router.name())
                                    .run("show", "events", "--last", "25")
                                    .output()));
            System.exit(1);
        }
    }

    private void run(String suite) throws IOException {
        switch (suite) {
            case "repair" -> repair();
            case "restart" -> restart();
            case "flood" -> flood();
            case "kills" -> kills((int) argument(0, 100), seed());
            case "churn" -> new Soak(testbed, seed(), OUT).run(Duration.ofMinutes(argument(0, 30)));
            default -> throw new Failure("there is no suite " + suite);
        }
    }

    private void repair() {
        Map<String, Runnable> cases = new LinkedHashMap<>();
        Plan one = Plan.of(1, Protection.LINK);
        cases.put("link", () -> repeat("Link cut, 1 tree", one, () -> repairs.cutLink("branch", "east")));
        cases.put(
                "many",
                () -> repeat(
                        "Link cut, 1,000 trees",
                        Plan.of(1000, Protection.LINK),
                        () -> repairs.cutLink("branch", "east")));
        cases.put(
                "silent",
                () -> repeat(
                        "Link silent, BFD 3 x 10 ms",
                        one.withBfd(BFD_INTERVAL),
                        () -> repairs.silenceLink("branch", "east")));
        cases.put("node", () -> repeat("Router dead, bypasses", Plan.of(1, Protection.NODE), repairs::loseRouter));
        // What came by the dead router stays at the merge points until it times out (RFC 4090 §7.2).
        Plan detours = Plan.of(1, Protection.DETOURS).withRefresh(Duration.ofSeconds(5));
        cases.put("detour", () -> repeat("Router dead, detours", detours, repairs::loseRouter));
        cases.put("lasting", this::outlive);
        if (!cases.keySet().containsAll(arguments)) {
            throw new Failure("the cases are " + cases.keySet());
        }
        heading();
        (arguments.isEmpty() ? cases.keySet() : arguments)
                .forEach(name -> cases.get(name).run());
    }

    private void outlive() {
        testbed.signal(Plan.of(1, Protection.LINK).withRefresh(Duration.ofSeconds(1)));
        repairs.cutLink("branch", "east");
        row("30 refresh periods on the bypass", List.of(repairs.outlive(30)));
        testbed.clear();
    }

    private void repeat(String name, Plan plan, Supplier<Damage> failure) {
        testbed.signal(plan);
        List<Damage> failures = new ArrayList<>();
        List<Damage> returns = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            failures.add(failure.get());
            returns.add(repairs.mend());
        }
        row(name, failures);
        row("  and its return", returns);
        testbed.clear();
    }

    private void restart() {
        testbed.signal(Plan.of(1, Protection.LINK).withRsvp("recovery-time: 5s"));
        List<Damage> planned = new ArrayList<>();
        List<Damage> killed = new ArrayList<>();
        for (String router : Restarts.ROLES) {
            try (Restarts restarts = new Restarts(testbed, GAP, 0)) {
                restarts.restartControl(router);
                planned.add(restarts.finish());
            }
            try (Restarts restarts = new Restarts(testbed, GAP, 0)) {
                restarts.killFastPath(router);
                killed.add(restarts.finish());
            }
        }
        heading();
        row("Planned restart of control", planned);
        row("kill -9 of the fast path", killed);
    }

    private void kills(int count, long seed) {
        testbed.signal(Plan.of(1, Protection.LINK));
        Random random = new Random(seed);
        try (Restarts restarts = new Restarts(testbed, Duration.ofMillis(2), seed)) {
            for (int kill = 1; kill <= count; kill++) {
                String router = Restarts.ROLES.get(random.nextInt(Restarts.ROLES.size()));
                Moment moment = Moment.values()[random.nextInt(Moment.values().length)];
                OUT.printf("%3d  %-7s %s%n", kill, router, moment);
                restarts.killControl(router, moment);
                if (restarts.lost() > 0) {
                    throw new Failure(restarts.lost() + " datagrams were lost");
                }
            }
            Damage damage = restarts.finish();
            OUT.printf(
                    "%d kills: labels unchanged, %,d datagrams received, %d lost, %d doubled%n",
                    count, restarts.received(), damage.lost(), damage.doubled());
            if (damage.lost() + damage.doubled() > 0) {
                throw new Failure("a kill of control must cost nothing");
            }
        }
    }

    private void flood() throws IOException {
        testbed.signal(Flood.PLAN);
        Flood flood = new Flood(testbed, Duration.ofMillis(2));
        String row = "%9s %6s %8s %12s %12s %14s%n";
        OUT.printf(row, "Messages", "Lost", "Doubled", "Trees held", "Control MiB", "Fast path MiB");
        for (int round = 0; round <= ROUNDS; round++) {
            Damage damage = flood.send(round == 0 ? 0 : FLOOD_MESSAGES);
            OUT.printf(
                    row,
                    round * FLOOD_MESSAGES,
                    damage.lost(),
                    damage.doubled(),
                    flood.trees(),
                    flood.residentMib("control"),
                    flood.residentMib("fastpath"));
        }
    }

    private long seed() {
        long seed = argument(1, new Random().nextInt(1_000_000));
        OUT.println("Seed " + seed);
        return seed;
    }

    private long argument(int index, long otherwise) {
        if (index < arguments.size() && !arguments.get(index).matches("[0-9]{1,9}")) {
            throw new Failure(arguments.get(index) + " is not a whole number");
        }
        return index < arguments.size() ? Long.parseLong(arguments.get(index)) : otherwise;
    }

    private static void heading() {
        OUT.printf(ROW, "Failure", "Median gap", "Longest gap", "Lost", "Doubled");
    }

    private static void row(String name, List<Damage> rounds) {
        List<String> gaps = rounds.stream()
                .map(Damage::gap)
                .sorted()
                .map(gap -> "%.1f ms".formatted(gap.toNanos() / 1e6))
                .toList();
        OUT.printf(
                ROW,
                name,
                gaps.get(gaps.size() / 2),
                gaps.get(gaps.size() - 1),
                rounds.stream().mapToInt(Damage::lost).sum(),
                rounds.stream().mapToInt(Damage::doubled).sum());
    }
}
