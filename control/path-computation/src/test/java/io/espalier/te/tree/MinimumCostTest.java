package io.espalier.te.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Minimum-cost trees beside the exact optimum, on seeded networks in the manner of the public benchmarks. */
class MinimumCostTest {
    @Test
    void sparseNetworksWithRandomMetrics() {
        assertNearOptimal(
                30,
                9,
                random -> Networks.sparse(random, 100, 125 + random.nextInt(300), (a, b) -> 1 + random.nextInt(10)));
    }

    @Test
    void gridsWithLongPathsBetweenLeaves() {
        assertNearOptimal(8, 8, random -> Networks.grid(random, 20));
    }

    @Test
    void metricsThatHardlyDiffer() {
        assertNearOptimal(12, 10, random -> Networks.sparse(random, 80, 350, (a, b) -> 95 + random.nextInt(10)));
    }

    @Test
    void metricsThatDifferByDirection() {
        assertNearOptimal(20, 9, random -> {
            TeDatabase even = Networks.sparse(random, 60, 150, (a, b) -> 1);
            return new TeDatabase(
                    even.nodes(),
                    even.links().stream()
                            .map(link -> TeLink.of(link.id(), 1 + random.nextInt(20)))
                            .toList());
        });
    }

    @Test
    void theSameRequestGivesTheSameTree() {
        TeDatabase grid = Networks.grid(new Random(1), 12);
        TreeRequest request =
                new TreeRequest("0", Networks.someOf(new Random(2), 144, 20)).objective(Objective.MIN_COST);

        assertThat(request.computeOn(grid).links())
                .isEqualTo(request.computeOn(grid).links());
    }

    private static void assertNearOptimal(int networks, int leafCount, Function<Random, TeDatabase> family) {
        double sum = 0;
        for (int seed = 0; seed < networks; seed++) {
            Random random = new Random(seed);
            TeDatabase database = family.apply(random);
            List<String> leaves = Networks.someOf(random, database.nodes().size(), leafCount);
            Tree tree =
                    new TreeRequest("0", leaves).objective(Objective.MIN_COST).computeOn(database);
            double ratio = (double) tree.cost() / Exact.minimumCost(database, "0", leaves);

            assertThat(tree.leaves()).isEqualTo(leaves);
            assertThat(ratio).as("seed %d", seed).isBetween(1.0, 1.04);
            sum += ratio;
        }
        assertThat(sum / networks).isLessThan(1.01);
    }
}
