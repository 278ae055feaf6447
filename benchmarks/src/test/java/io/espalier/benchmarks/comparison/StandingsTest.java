package io.espalier.benchmarks.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StandingsTest {
    private static final Cell SMALL = new Cell(64, 4);

    private final Standings standings = new Standings(Map.of(
            SMALL,
            List.of(new Round(40, 14.881, 10, 20, 4), new Round(1, 1, 10, 20, 4), new Round(90, 90, 10, 20, 4)),
            new Cell(1400, 4),
            List.of(new Round(10, 10, 20, 5, 1))));

    @Test
    void espalierIsHeldAgainstTheFasterCOfEachCellsMiddleRound() {
        assertThat(standings.mean(Round::overC)).isCloseTo(Math.sqrt(2 * 0.5), within(1e-9));
    }

    @Test
    void coresAreReckonedFromCopyingAndCountThePreambleAndTheGap() {
        assertThat(standings.cores(SMALL, 100)).isCloseTo(10, within(0.001));
    }
}
