package io.espalier.computation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.espalier.address.IpAddress;
import io.espalier.api.RouterDirectories;
import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.journal.Event;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.host.RouteAnswer;
import io.espalier.rsvp.engine.host.RouteQuery;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.TreeId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ingress is router 1, and router n has the ID 10.255.0.n. The test stands in for the engine. */
class PathComputationTest implements Signalling {
    /** Two ways to 4 and 5 behind it, and a dear third. Each link is its ends, its metric and its megabits. */
    private static final String NETWORK = "1-2:10:100 2-4:10:100 1-3:11:100 3-4:11:100 4-5:10:100 1-4:50:100";

    private final List<Event> events = new ArrayList<>();
    private final List<RouteAnswer> answers = new ArrayList<>();
    private List<Leaf> leaves = List.of();
    private PathComputation paths;
    private Path directory;
    private int newLsps;
    private int databases;
    private long nowNs;

    @BeforeEach
    void writeNetwork(@TempDir Path temporary) throws IOException {
        directory = temporary;
        write(NETWORK);
    }

    @AfterEach
    void close() {
        paths.close();
    }

    @Test
    void aLeafWaitsForItsPathAndThenGetsTheShortest() {
        RouterConfig config = config("", "leaves: [10.255.0.5]");
        paths = new PathComputation(config, RouterDirectories.under(directory), Runnable::run, this, events::add);
        assertThat(paths.routed(config.tunnels().get(0).tunnel()).leaves()).allMatch(Leaf::isAwaitingPath);

        until(() -> !leaves.isEmpty());

        assertThat(routes()).isEqualTo("245");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exclude: {routers: [10.255.0.2]} | 345
            exclude: {links: [10.2.4.4]}     | 345
            hop-limit: 2                     | 45
            hop-limit: 1                     | hop-limit: the way takes 2 hops
            bandwidth: 101M                  | bandwidth: the link from 1 to 4 has only 100M unreserved
            affinities: {include-any: [1]}   | affinity: the link from 1 to 4 is in no group
            """)
    void constraintsShapeThePathOrAreNamed(String constraint, String expected) {
        start("", "leaves: [10.255.0.5], " + constraint);

        assertThat(routes()).isEqualTo(expected);
    }

    @Test
    void aComputedLeafFollowsAnExplicitPathRatherThanMeetItAgain() {
        start("", "leaves: [{to: 10.255.0.4, path: [10.1.3.3, 10.3.4.4]}, 10.255.0.5]");

        assertThat(routes()).isEqualTo("34 345");
    }

    @Test
    void aGraftMovesNoOtherLeafEvenThoughABetterTreeHasAppeared() throws IOException {
        start("", "leaves: [10.255.0.4]");
        tell(LspEvent.Kind.LEAF_UP, 4, null, 0);
        change(NETWORK.replace("1-4:50", "1-4:1"));

        paths.configure(config("", "leaves: [10.255.0.4, 10.255.0.5]"));
        settle();

        assertThat(routes()).isEqualTo("24 245");
    }

    @Test
    void aTreeIsNotDrivenOffALinkByItsOwnReservation() throws IOException {
        start("", "bandwidth: 60M, leaves: [10.255.0.4]");

        change(NETWORK.replace("1-2:10:100", "1-2:10:40"));

        assertThat(routes()).isEqualTo("24");
    }

    @Test
    void aLinkThatLeavesTheDatabaseMovesOnlyTheLeavesBehindIt() throws IOException {
        start("", "leaves: [10.255.0.2, 10.255.0.5]");

        change(NETWORK.replace("2-4:10:100 ", ""));

        assertThat(routes()).isEqualTo("2 345");
    }

    @Test
    void eachPlaceThatAnErrorNamesIsGoneRoundUntilNoWayIsLeftAndLaterTriedAgain() {
        start("", "leaves: [10.255.0.4]");

        tell(LspEvent.Kind.LEAF_DOWN, 4, RsvpError.BAD_STRICT_NODE, 2);
        assertThat(routes()).isEqualTo("34");
        tell(LspEvent.Kind.LEAF_DOWN, 4, RsvpError.LABEL_ALLOCATION_FAILURE, 3);
        assertThat(routes()).isEqualTo("4");
        tell(LspEvent.Kind.LEAF_DOWN, 4, RsvpError.BAD_STRICT_NODE, 1);
        assertThat(routes()).isEqualTo("4");

        nowNs += ComputedTunnel.AVOID_NS;
        settle();
        assertThat(routes()).isEqualTo("24");
    }

    @Test
    void aLocalRepairMovesTheLeafOffItsBypass() {
        start("", "leaves: [10.255.0.4]");
        tell(LspEvent.Kind.LEAF_UP, 4, null, 0);

        tell(LspEvent.Kind.NOTIFIED, 4, RsvpError.LOCALLY_REPAIRED, 2);

        assertThat(routes()).isEqualTo("34");
    }

    @Test
    void aRouterThatSaysItCannotBranchIsGivenOneCopyToMake() {
        start("", "leaves: [10.255.0.2, 10.255.0.4]");
        tell(LspEvent.Kind.LEAF_UP, 2, null, 0);

        tell(LspEvent.Kind.LEAF_DOWN, 4, RsvpError.UNABLE_TO_BRANCH, 2);

        assertThat(routes()).isEqualTo("2 34");
    }

    @Test
    void aReMergeWithLeftOverStateGetsOneNewLsp() {
        start("", "leaves: [10.255.0.5]");

        tell(LspEvent.Kind.LEAF_DOWN, 5, RsvpError.ERO_RESULTED_IN_RE_MERGE, 1);
        tell(LspEvent.Kind.LEAF_DOWN, 5, RsvpError.ERO_RESULTED_IN_RE_MERGE, 1);

        assertThat(newLsps).isEqualTo(1);
        assertThat(routes()).isEqualTo("245");
    }

    @Test
    void aLeafThatIsUpKeepsItsPathWhenTheDatabaseHasNone() throws IOException {
        start("", "leaves: [10.255.0.5]");
        tell(LspEvent.Kind.LEAF_UP, 5, null, 0);

        change(NETWORK.replace("4-5:10:100 ", ""));
        assertThat(routes()).isEqualTo("245");

        tell(LspEvent.Kind.LEAF_DOWN, 5, RsvpError.BAD_STRICT_NODE, 4);
        assertThat(routes()).isEqualTo("disconnected: no links lead there");
    }

    @Test
    void theTimerMovesATreeOnlyForARealGainAndTheCommandForAny() throws IOException {
        start("reoptimize-every: 1m, reoptimize-gain: 10%", "leaves: [10.255.0.4]");
        assertThat(reoptimize(false)).isEqualTo(new Reoptimization("tv", false, 20L, 20L));

        change(NETWORK.replace("1-4:50", "1-4:19"));
        nowNs += Duration.ofMinutes(1).toNanos();
        settle();
        assertThat(routes()).isEqualTo("24");
        assertThat(reoptimize(false)).isEqualTo(new Reoptimization("tv", true, 20L, 19L));

        change(NETWORK);
        nowNs += Duration.ofMinutes(1).toNanos();
        settle();
        assertThat(routes()).isEqualTo("24");
        assertThat(newLsps).isZero();
        assertThat(reoptimize(true).moving()).isTrue();
        assertThat(newLsps).isEqualTo(1);
    }

    @Test
    void aBrokenFileIsReportedAndTheLastDatabaseStays() throws IOException {
        start("", "leaves: [10.255.0.4]");

        Files.writeString(directory.resolve("network.gml"), "graph [\n node [ id");
        until(() -> paths.problem().isPresent());

        assertThat(paths.database().links()).hasSize(12);
        assertThat(events).extracting(Event::kind).contains("te-stale");
    }

    @Test
    void aRestartFindsThePathsThatWereSignalled() {
        start("", "leaves: [10.255.0.4]");
        tell(LspEvent.Kind.LEAF_DOWN, 4, RsvpError.BAD_STRICT_NODE, 2);
        RouterConfig config = config("", "leaves: [10.255.0.4]");

        try (PathComputation next =
                new PathComputation(config, RouterDirectories.under(directory), Runnable::run, this, events::add)) {
            assertThat(next.routed(config.tunnels().get(0).tunnel()).leaves()).isEqualTo(leaves);
        }
    }

    @Test
    void aBypassGoesRoundALinkOrARouter() {
        start("", "leaves: [10.255.0.4]");
        IpAddress link = IpAddress.parse("10.1.2.1");

        paths.computeRoutes(1, RouteQuery.around(id(2), Constraints.NONE, 9, Set.of(), Set.of(link)));
        paths.computeRoutes(2, RouteQuery.around(id(4), Constraints.NONE, 9, Set.of(id(2)), Set.of()));
        paths.computeRoutes(3, RouteQuery.around(id(5), Constraints.NONE, 9, Set.of(id(4)), Set.of()));
        paths.computeRoutes(4, RouteQuery.around(id(9), Constraints.NONE, 9, Set.of(), Set.of()));
        settle();

        assertThat(answers)
                .extracting(answer -> answer.routes().values() + " " + answer.unknown())
                .containsExactly(
                        "[[10.1.3.3, 10.3.4.4, 10.2.4.2]] []", "[[10.1.3.3, 10.3.4.4]] []", "[] []", "[] [10.255.0.9]");
    }

    @Override
    public void route(String tunnel, List<Leaf> routed) {
        leaves = routed;
    }

    @Override
    public void signalAfresh(String tunnel) {
        newLsps++;
    }

    @Override
    public void routesComputed(long queryId, RouteAnswer answer) {
        answers.add(answer);
    }

    @Override
    public void teDatabaseChanged() {
        databases++;
    }

    private void start(String te, String tunnel) {
        paths = new PathComputation(
                config(te, tunnel), RouterDirectories.under(directory), Runnable::run, this, events::add);
        until(() -> databases > 0);
    }

    private RouterConfig config(String te, String tunnel) {
        return RouterConfig.read(
                new SourceText("router.yaml", """
                router-id: 10.255.0.1
                interfaces: [{name: core0, port: {kernel: eth0}, addresses: [10.1.0.1/16], rsvp: {}}]
                te: {topology: "%s", damping: 50ms, %s}
                tunnels: [{name: tv, p2mp-id: 1, %s}]
                """.formatted(directory.resolve("network.gml"), te, tunnel)));
    }

    private void write(String links) throws IOException {
        StringBuilder text = new StringBuilder("graph [\n");
        IntStream.rangeClosed(1, 5)
                .forEach(n -> text.append("node [ id %1$d router_id 10.255.0.%1$d ]\n".formatted(n)));
        for (String link : links.split(" ")) {
            text.append(
                    "edge [ source %1$s target %2$s metric %3$s bandwidth %4$sM source_address 10.%1$s.%2$s.%1$s target_address 10.%1$s.%2$s.%2$s ]\n"
                            .formatted((Object[]) link.split("[-:]")));
        }
        Files.move(
                Files.writeString(directory.resolve("new"), text + "]"),
                directory.resolve("network.gml"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private void change(String links) throws IOException {
        int before = databases;
        write(links);
        until(() -> databases > before);
    }

    private void tell(LspEvent.Kind kind, int leaf, RsvpError error, int reporter) {
        Failure failure = error == null ? null : new Failure(error.code(), error.value(), "", id(reporter));
        paths.onEvent(new LspEvent(kind, "tv", new TreeId(id(1), 1, false), 7, id(leaf), failure));
        settle();
    }

    private Reoptimization reoptimize(boolean force) {
        CompletableFuture<List<Reoptimization>> answer = paths.reoptimize("tv", force);
        until(answer::isDone);
        return answer.join().get(0);
    }

    private void settle() {
        until(() -> true);
    }

    private void until(BooleanSupplier condition) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(1))
                .until(() -> paths.poll(nowNs, List::of) == 0 && !paths.isBusy() && condition.getAsBoolean());
    }

    /** Each leaf's routers, or its obstacle. */
    private String routes() {
        return leaves.stream()
                .map(leaf -> leaf.obstacle() != null
                        ? leaf.obstacle()
                        : leaf.path().stream()
                                .map(hop -> "" + ((Hop.Address) hop).address().toBytes()[3])
                                .collect(Collectors.joining()))
                .collect(Collectors.joining(" "));
    }

    private static IpAddress id(int router) {
        return IpAddress.parse("10.255.0." + router);
    }
}
