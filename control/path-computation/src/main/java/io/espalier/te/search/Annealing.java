package io.espalier.te.search;

import static io.espalier.te.search.Digraph.NONE;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Local search by ruin and repair. A dearer tree is taken with a chance that falls with the temperature, which lets the
 * search out of local optima. Every tree on the way keeps the limits.
 */
final class Annealing {
    /** What a move costs beyond the steps that are counted. */
    private static final int STEPS_PER_MOVE = 40;

    private final Forest forest;
    private final SplittableRandom random;
    private final Joiner joiner;
    private final Ruin ruin;
    private final long lowerBound;
    private long moves;
    private long bestCost;
    /** The cheapest tree so far, unless that is the present one. */
    private int @Nullable [] best;

    /** @param lowerBound a cost at which the search may stop */
    Annealing(Forest forest, long lowerBound, long seed) {
        this.forest = forest;
        this.lowerBound = lowerBound;
        random = new SplittableRandom(seed);
        joiner = new Joiner(forest, null);
        ruin = new Ruin(forest, random);
        bestCost = forest.cost();
        forest.commit();
    }

    /** Searches for so many steps, while the temperature falls from one value to the other. */
    Forest cool(double from, double to, long budget) {
        for (long done = 0; done < budget && bestCost > lowerBound; done = steps()) {
            // StrictMath gives the same tree on every machine.
            double temperature = from * StrictMath.pow(to / from, (double) done / (double) budget);
            for (int i = 0; i < 16; i++) {
                move((long) (-temperature * StrictMath.log(1 - random.nextDouble())));
            }
        }
        return best == null ? forest : Forest.of(forest.problem, best);
    }

    private long steps() {
        return joiner.steps() + ruin.steps() + moves * STEPS_PER_MOVE;
    }

    private void move(long tolerated) {
        moves++;
        long ceiling = forest.cost() + tolerated;
        if (!repair(ruin.strike(), ceiling)) {
            forest.undo();
            return;
        }
        if (forest.cost() <= bestCost) {
            bestCost = forest.cost();
            best = null;
        } else if (best == null) {
            best = forest.arcsAtCommit();
        }
        forest.commit();
    }

    private boolean repair(int fork, long ceiling) {
        joiner.setNoise(random.nextInt(4) == 0 ? random.nextLong() : 0);
        if (fork != NONE && !joiner.join(fork, ceiling - forest.cost(), false)) {
            return false;
        }
        while (ruin.tops.size() > 0) {
            int top = ruin.tops.take(random.nextInt(ruin.tops.size()));
            if (!forest.isAttached(top) && !joiner.join(top, ceiling - forest.cost(), false)) {
                return false;
            }
        }
        if (fork != NONE) {
            forest.prune(fork);
        }
        return forest.cost() <= ceiling;
    }
}
