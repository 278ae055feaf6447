package io.espalier.lab.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.address.IpAddress;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TallyTest {
    private static final IpAddress GROUP = IpAddress.parse("232.1.1.1");

    private final Flow flow = new Flow(GROUP, 100);
    private final Tally tally = new Tally();

    @Test
    void gapsAndAMissingTailAreLostButALateStartIsNot() {
        IntStream.of(5, 6, 9, 8).forEach(number -> flow.count(flow.payload(number), tally));

        assertThat(tally.lostUpTo(0)).isEqualTo(1);
        assertThat(tally.lostUpTo(12)).isEqualTo(4);
        assertThat(tally.doubled()).isZero();
    }

    @Test
    void silenceLosesEverything() {
        assertThat(tally.lostUpTo(7)).isEqualTo(7);
    }

    @Test
    void everyFurtherCopyIsDoubled() {
        IntStream.of(1, 2, 2, 2, 3).forEach(number -> flow.count(flow.payload(number), tally));

        assertThat(tally).hasToString("3 datagrams from 1 to 3, 0 lost, 2 doubled");
    }

    @Test
    void aDamagedDatagramOrAnotherFlowsDoesNotCount() {
        byte[] damaged = flow.payload(1);
        damaged[30] ^= 1;

        flow.count(damaged, tally);
        flow.count(new Flow(GROUP, 100).payload(2), tally);

        assertThat(tally.count()).isZero();
    }
}
