package io.espalier.te.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TreeRequestTest {
    private static final TeDatabase FORK = Networks.of("r-a:10 r-b:10 r-m:9 m-a:2 m-b:2");
    private static final TeDatabase LINE = Networks.of("r-m:1 m-a:1 m-b:1 x-y:1");

    @Test
    void minimumCostSharesALinkThatShortestPathsDoNot() {
        assertThat(hops(toBoth().computeOn(FORK))).containsExactly("ra", "rb");
        assertThat(hops(toBoth().objective(Objective.MIN_COST).computeOn(FORK))).containsExactly("rm", "ma", "mb");
    }

    @Test
    void ofParallelLinksTheCheapestWithEnoughBandwidthIsUsed() {
        TeDatabase parallel = Networks.changed(
                Networks.of("r-a:1 r-a:3 r-a:2"),
                "r",
                "a",
                link -> link.withUnreserved(TeLink.atEveryPriority(link.metric())));

        assertThat(new TreeRequest("r", List.of("a"))
                        .bandwidth(2, 7)
                        .computeOn(parallel)
                        .cost())
                .isEqualTo(2);
    }

    @Test
    void aTreeMayUseAgainWhatItHasBooked() {
        TeDatabase full = Networks.changed(LINE, "r", "m", link -> link.withUnreserved(TeLink.atEveryPriority(5)));
        TeLink first = full.links().get(0);
        Map<LinkId, Long> booked = Map.of(first.id(), 20L);

        assertThat(toBoth().bandwidth(25, 7).holding(booked).computeOn(full).unreached())
                .isEmpty();
        assertThat(toBoth().bandwidth(26, 7).holding(booked).computeOn(full).unreached())
                .containsEntry("a", List.of(new Obstacle.Bandwidth(first, 25)));
    }

    @Test
    void aGraftForMinimumCostPaysOnlyForItsNewLinks() {
        Tree viaM = new TreeRequest("r", List.of("m")).computeOn(FORK);
        TreeRequest graft = new TreeRequest("r", List.of("m", "a")).keeping(viaM.paths());

        assertThat(hops(graft.computeOn(FORK))).containsExactly("rm", "ra");
        assertThat(hops(graft.objective(Objective.MIN_COST).computeOn(FORK))).containsExactly("rm", "ma");
    }

    @Test
    void aLeafThatIsLeftOutNamesWhatBlocksIt() {
        TeLink toA = LINE.linksFrom("m").get(1);

        assertThat(toBoth().excludeLinks(List.of(toA.id())).computeOn(LINE).unreached())
                .isEqualTo(Map.of("a", List.of(new Obstacle.ExcludedLink(toA))));
        assertThat(toBoth().excludeRouters(List.of("m")).computeOn(LINE).unreached())
                .containsEntry("b", List.of(new Obstacle.ExcludedRouter("m")));
        assertThat(toBoth().affinities(new Affinities(0, 0, 1)).computeOn(LINE).unreached())
                .containsEntry("a", List.of(new Obstacle.Affinity(LINE.links().get(0))));
        assertThat(toBoth().hopLimit(1).computeOn(LINE).unreached())
                .containsEntry("a", List.of(new Obstacle.HopLimit(2)));
        assertThat(toBoth().unbranching(List.of("m")).computeOn(LINE).unreached())
                .isEqualTo(Map.of("b", List.of(new Obstacle.CannotBranch("m"))));
    }

    @Test
    void anIslandAndAnUnknownRouterAreDisconnected() {
        Tree tree = new TreeRequest("r", List.of("a", "x", "nowhere")).computeOn(LINE);

        assertThat(tree.leaves()).containsExactly("a");
        assertThat(tree.unreached().values()).hasSize(2).containsOnly(List.of(new Obstacle.Disconnected()));
    }

    @Test
    void aChainOfAHundredThousandRoutersNeedsNoDeepStack() {
        TeDatabase chain = Networks.of(IntStream.range(0, 100_000)
                .mapToObj(i -> i + "-" + (i + 1) + ":1")
                .collect(Collectors.joining(" ")));

        assertThat(new TreeRequest("0", List.of("100000"))
                        .objective(Objective.MIN_COST)
                        .computeOn(chain)
                        .cost())
                .isEqualTo(100_000);
    }

    private static TreeRequest toBoth() {
        return new TreeRequest("r", List.of("a", "b"));
    }

    private static List<String> hops(Tree tree) {
        return tree.links().stream().map(link -> link.from() + link.to()).toList();
    }
}
