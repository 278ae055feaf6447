package io.espalier.benchmarks.resilience;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Json;
import io.espalier.config.yaml.SourceText;
import io.espalier.lab.network.Cable;
import io.espalier.lab.network.Lab;
import io.espalier.lab.network.Patience;
import io.espalier.lab.topology.Network;
import io.espalier.lab.topology.Topology;
import io.espalier.text.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The network on which failures are staged. A fifth router, spare, has a link to each of the four, and carries only
 * backups. The host peer is an RSVP neighbour of branch.
 *
 * <pre>
 * source -- head -- branch --+-- east -- east-screen
 *                            +-- west -- west-screen
 * </pre>
 */
public final class Testbed {
    public static final Topology TOPOLOGY = Topology.parse(new SourceText("testbed", """
            routers: [head, branch, east, west, spare]
            hosts: [source, east-screen, west-screen, peer]
            links:
              - {between: [peer, branch], rsvp: true}
              - [spare, head]
              - [spare, branch]
              - [spare, east]
              - [spare, west]
              - {between: [head, branch], rsvp: {bandwidth: 1G}}
              - {between: [branch, east], rsvp: {bandwidth: 1G}}
              - {between: [branch, west], rsvp: {bandwidth: 1G}}
              - [source, head]
              - [east, east-screen]
              - [west, west-screen]
            """));

    static final List<String> ON_THE_TREE = List.of("head", "branch", "east", "west");
    static final List<String> LEAVES = List.of("east", "west");

    private static final Duration LIMIT = Duration.ofSeconds(Long.getLong("espalier.patience", 90));
    private static final Plan IDLE = Plan.of(0, Protection.NONE);

    private final Lab lab;
    private final List<Cable> broken = new ArrayList<>();
    private Plan plan = IDLE;

    /** @param lab one that is up with {@link #TOPOLOGY} */
    public Testbed(Lab lab) {
        this.lab = lab;
    }

    /** Configures the routers, and waits until every leaf is up and protected. */
    public void signal(Plan next) {
        configure(next);
        awaitSettled();
    }

    /** Mends every cable and removes every tree, and waits until the routers hold nothing. */
    public void clear() {
        mend();
        configure(IDLE);
        awaitNoState();
    }

    void awaitNoState() {
        for (String router : routers()) {
            await(
                    () -> router + " still holds " + show(router, "lsp") + show(router, "forwarding"),
                    () -> show(router, "lsp").isEmpty()
                            && show(router, "forwarding").isEmpty());
        }
    }

    static String screenOf(String leaf) {
        return leaf + "-screen";
    }

    static void await(Supplier<String> otherwise, BooleanSupplier condition) {
        if (!Patience.await(LIMIT, condition)) {
            throw new Failure("after " + LIMIT.toSeconds() + " s, " + otherwise.get());
        }
    }

    Lab lab() {
        return lab;
    }

    Network network() {
        return TOPOLOGY.network();
    }

    List<String> routers() {
        return Stream.concat(ON_THE_TREE.stream(), Stream.of("spare")).toList();
    }

    Plan plan() {
        return plan;
    }

    JsonNode show(String router, String view) {
        return lab.router(router).show(view);
    }

    void configure(Plan next) {
        lab.apply(next.on(TOPOLOGY));
        plan = next;
    }

    /** A cable that is about to be broken, and that {@link #mend} will mend. */
    Cable cable(String node, String neighbor) {
        broken.add(Cable.of(lab, node, neighbor));
        return broken.get(broken.size() - 1);
    }

    void mend() {
        broken.forEach(Cable::mend);
        broken.clear();
    }

    /** Waits until each tree has one LSP, with every leaf up, that runs where it should and has its backups. */
    void awaitSettled() {
        await(
                () -> "head has the trees " + trees("head").limit(2).toList(),
                () -> trees("head").count() == plan.trees() && trees("head").allMatch(this::isWhole));
        if (plan.protection() == Protection.LINK) {
            awaitProtection("head", "link");
            awaitProtection("branch", "link");
        } else if (plan.protection() != Protection.NONE) {
            awaitProtection("head", "node");
        }
        if (!plan.bfdInterval().isZero()) {
            ON_THE_TREE.forEach(this::awaitBfd);
        }
    }

    /** A tree that is on a bypass has a second LSP beside it, which waits for the failure to end. */
    void awaitLeavesUp() {
        await(
                () -> "head has the trees " + trees("head").limit(2).toList(),
                () -> trees("head")
                                .filter(this::isWhole)
                                .map(lsp -> lsp.path("name"))
                                .distinct()
                                .count()
                        == plan.trees());
    }

    /** The label that each router expects for each LSP of the ingress. One that was torn down may await its sweep. */
    List<String> labels() {
        List<JsonNode> signalled = trees("head").map(lsp -> lsp.path("lsp-id")).toList();
        return Stream.of("branch", "east")
                .flatMap(router -> trees(router)
                        .filter(lsp -> signalled.contains(lsp.path("lsp-id")))
                        .map(lsp -> router + " " + lsp.path("name").asText() + " " + lsp.path("in-label")))
                .toList();
    }

    /** Waits until the router is ready, and gives its {@code control} or {@code fastpath}. */
    ProcessHandle process(String router, String role) {
        List<ProcessHandle> found = new ArrayList<>();
        await(() -> router + " is not ready", () -> {
            Optional<ProcessHandle> process = lab.router(router).process(role);
            process.ifPresent(found::add);
            return process.isPresent();
        });
        return found.get(0);
    }

    void awaitSuccessor(String router, String role, ProcessHandle ended) {
        await(() -> router + " has no new " + role, () -> !process(router, role).equals(ended));
    }

    /** Waits until a new control process has signalled again, or swept away, all that it inherited. */
    void awaitRecovered(String router) {
        await(
                () -> router + " is still recovering",
                () -> !Json.parse(lab.router(router)
                                .run("status", "--json")
                                .output()
                                .getBytes(UTF_8))
                        .path("recovering")
                        .asBoolean(true));
    }

    private Stream<JsonNode> trees(String router) {
        return show(router, "lsp")
                .valueStream()
                .filter(lsp -> lsp.path("name").asText().matches("tv[0-9]+"));
    }

    private boolean isWhole(JsonNode lsp) {
        List<String> states = lsp.path("leaves").findValuesAsText("state");
        return states.size() == plan.leaves().size() && states.stream().allMatch("up"::equals);
    }

    private void awaitProtection(String router, String kind) {
        await(
                () -> router + " lacks " + kind + " protection for "
                        + trees(router).limit(2).toList(),
                () -> trees(router)
                                .flatMap(lsp -> lsp.path("leaves").valueStream())
                                .filter(leaf -> leaf.path("protection").asText().equals(kind))
                                .count()
                        == (long) plan.trees() * plan.leaves().size());
    }

    /** A session starts slowly, and takes up its configured pace once it is up. */
    private void awaitBfd(String router) {
        long detectionMs = plan.bfdInterval().toMillis() * Plan.BFD_MULTIPLIER;
        await(() -> router + " has the BFD sessions " + show(router, "bfd"), () -> {
            JsonNode sessions = show(router, "bfd");
            return !sessions.isEmpty()
                    && sessions.valueStream()
                            .allMatch(session -> session.path("state").asText().equals("up")
                                    && session.path("detection-ms").asLong() == detectionMs);
        });
    }
}
