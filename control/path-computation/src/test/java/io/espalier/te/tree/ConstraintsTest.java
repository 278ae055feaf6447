package io.espalier.te.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Every constraint, alone and together, on small odd networks. A failure prints the seed of its case. */
class ConstraintsTest {
    @Property(tries = 500, seed = "1")
    void theResultIsATreeThatKeepsEveryConstraint(@ForAll long seed, @ForAll Objective objective) {
        Case test = new Case(seed, 14);
        Tree tree = test.request(test.leaves).objective(objective).computeOn(test.database);

        test.assertSound(tree);
        assertThat(Stream.concat(tree.leaves().stream(), tree.unreached().keySet().stream()))
                .containsExactlyInAnyOrderElementsOf(test.leaves);
        assertThat(tree.unreached().values()).allSatisfy(why -> assertThat(why).isNotEmpty());
    }

    @Property(tries = 300, seed = "2")
    void whereEveryRouterCanBranchEveryLeafWithinTheHopLimitIsReached(@ForAll long seed, @ForAll Objective objective) {
        Case test = new Case(seed, 20);
        Tree tree = test.request(test.leaves)
                .unbranching(Set.of())
                .objective(objective)
                .computeOn(test.database);

        Set<String> within = Exact.distances(test.usable(), "0", test.hopLimit).keySet();
        assertThat(tree.leaves())
                .isEqualTo(test.leaves.stream().filter(within::contains).toList());
    }

    @Property(tries = 500, seed = "3")
    void eachLeafOfAShortestPathTreeIsAsNearAsItCanBe(@ForAll long seed) {
        Case test = new Case(seed, 20);
        Tree tree = test.request(test.leaves).unbranching(Set.of()).hopLimit(99).computeOn(test.database);

        Map<String, Long> distances = Exact.distances(test.usable(), "0", 99);
        tree.leaves().forEach(leaf -> assertThat(length(tree.pathTo(leaf))).isEqualTo(distances.get(leaf)));
    }

    @Property(tries = 500, seed = "4")
    void oneLeafGetsTheCheapestPathWithinTheHopLimit(@ForAll long seed, @ForAll Objective objective) {
        Case test = new Case(seed, 20);
        String leaf = test.leaves.get(0);
        Tree tree = test.request(List.of(leaf)).objective(objective).computeOn(test.database);

        assertThat(tree.cost())
                .isEqualTo(Exact.distances(test.usable(), "0", test.hopLimit).getOrDefault(leaf, 0L));
    }

    @Property(tries = 300, seed = "5")
    void aGraftMovesNoOtherLeaf(@ForAll long seed, @ForAll Objective objective) {
        Case test = new Case(seed, 14);
        Tree before = test.request(test.leaves.subList(0, (test.leaves.size() + 1) / 2))
                .computeOn(test.database);
        Tree after = test.request(test.leaves)
                .objective(objective)
                .keeping(before.paths())
                .computeOn(test.database);

        test.assertSound(after);
        assertThat(after.paths()).containsAllEntriesOf(before.paths());
    }

    @Property(tries = 300, seed = "6")
    void losingALinkMovesOnlyTheLeavesBehindIt(@ForAll long seed, @ForAll Objective objective) {
        Case test = new Case(seed, 14);
        Tree before = test.request(test.leaves).computeOn(test.database);
        if (before.links().isEmpty()) {
            return;
        }
        TeLink lost = before.links().get(Math.floorMod(seed, before.links().size()));
        TeDatabase smaller = new TeDatabase(
                test.database.nodes(),
                test.database.links().stream()
                        .filter(link -> !link.equals(lost))
                        .toList());
        Tree after = test.request(test.leaves)
                .objective(objective)
                .keeping(before.paths())
                .computeOn(smaller);

        test.assertSound(after);
        assertThat(after.links()).doesNotContain(lost);
        before.leaves().stream()
                .filter(leaf -> !before.pathTo(leaf).contains(lost))
                .forEach(leaf -> assertThat(after.pathTo(leaf)).isEqualTo(before.pathTo(leaf)));
    }

    @Test
    void underAllConstraintsAtOnceATreeIsFoundWheneverOneExistsAndCostsLittleMoreThanTheBest() {
        long found = 0;
        long best = 0;
        for (int seed = 0; seed < 3000; seed++) {
            Case test = new Case(seed, 8);
            TeDatabase usable = new TeDatabase(test.database.nodes(), test.usable());
            long optimum = Exact.cheapestOfAll(usable, test.leaves, into -> test.hasRightShape(into, test.leaves));
            Tree tree = test.request(test.leaves).objective(Objective.MIN_COST).computeOn(test.database);

            assertThat(tree.unreached().isEmpty()).as("seed %d", seed).isEqualTo(optimum < Exact.NO_WAY);
            if (optimum < Exact.NO_WAY) {
                found += tree.cost();
                best += optimum;
            }
        }
        assertThat((double) found / best).isBetween(1.0, 1.01);
    }

    private static long length(List<TeLink> path) {
        return path.stream().mapToLong(TeLink::metric).sum();
    }

    /** A network with constraints, of which each is left out about half the time. Router 0 is the root. */
    private static final class Case {
        final TeDatabase database;
        final List<String> leaves;
        final int hopLimit;
        private final long bandwidth;
        private final int priority;
        private final Affinities affinities;
        private final List<LinkId> excludedLinks;
        private final List<String> excludedRouters;
        private final List<String> unbranching;

        Case(long seed, int nodes) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            database = Networks.odd(random, nodes);
            leaves = Networks.someOf(random, nodes, 1 + random.nextInt(nodes / 2));
            hopLimit = random.nextBoolean() ? 99 : 2 + random.nextInt(3);
            bandwidth = random.nextBoolean() ? 0 : random.nextInt(25);
            priority = random.nextInt(8);
            affinities = new Affinities(rarely(random, 4), rarely(random, 6), rarely(random, 1));
            excludedLinks = random.ints(random.nextInt(3), 0, database.links().size())
                    .mapToObj(link -> database.links().get(link).id())
                    .toList();
            excludedRouters = Networks.someOf(random, nodes, rarely(random, 1));
            unbranching = random.ints(random.nextBoolean() ? 0 : nodes / 2, 0, nodes)
                    .mapToObj(String::valueOf)
                    .toList();
        }

        TreeRequest request(List<String> wanted) {
            return new TreeRequest("0", wanted)
                    .bandwidth(bandwidth, priority)
                    .affinities(affinities)
                    .hopLimit(hopLimit)
                    .excludeLinks(excludedLinks)
                    .excludeRouters(excludedRouters)
                    .unbranching(unbranching);
        }

        List<TeLink> usable() {
            return database.links().stream()
                    .filter(link -> link.unreserved().get(priority) >= bandwidth)
                    .filter(link -> affinities.excludeAny() == 0 || link.adminGroups() < 4)
                    .filter(link -> affinities.includeAny() == 0 || link.adminGroups() > 1)
                    .filter(link -> affinities.includeAll() == 0 || link.adminGroups() % 2 == 1)
                    .filter(link -> !excludedLinks.contains(link.id()) && !excludedRouters.contains(link.to()))
                    .toList();
        }

        void assertSound(Tree tree) {
            Map<String, TeLink> into = tree.links().stream().collect(Collectors.toMap(TeLink::to, link -> link));
            assertThat(into).doesNotContainKey("0");
            assertThat(Set.copyOf(usable()).containsAll(tree.links())).isTrue();
            assertThat(hasRightShape(into, tree.leaves())).isTrue();
            assertThat(tree.leaves().stream()
                            .flatMap(leaf -> tree.pathTo(leaf).stream())
                            .distinct())
                    .containsExactlyInAnyOrderElementsOf(tree.links());
        }

        boolean hasRightShape(Map<String, TeLink> into, List<String> reached) {
            for (String leaf : reached) {
                String at = leaf;
                for (int hops = 0; hops < hopLimit && into.containsKey(at); hops++) {
                    at = into.get(at).from();
                }
                if (!at.equals("0")) {
                    return false;
                }
            }
            List<String> copies = Stream.concat(
                            reached.stream(), into.values().stream().map(TeLink::from))
                    .toList();
            return unbranching.stream().allMatch(router -> Collections.frequency(copies, router) <= 1);
        }

        private static int rarely(Random random, int value) {
            return random.nextInt(6) == 0 ? value : 0;
        }
    }
}
