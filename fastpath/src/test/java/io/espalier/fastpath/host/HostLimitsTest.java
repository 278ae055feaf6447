package io.espalier.fastpath.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostLimitsTest {
    private final HostLimits limits = new HostLimits();

    @ParameterizedTest
    @ValueSource(longs = {0, -5_000_000_000L, Long.MAX_VALUE - 500_000_000})
    void aFloodGetsItsRateAndATenthOfASecondMore(long startNs) {
        long admitted = LongStream.range(0, 100_000)
                .filter(i -> limits.admit(0, HostClass.HELLO, 100, startNs + i * 10_000))
                .count();
        assertThat(admitted).isBetween(2198L, 2200L);
    }

    @Test
    void aFloodTakesNothingFromAnotherPortOrClass() {
        assertThat(IntStream.range(0, 1000)
                        .filter(i -> limits.admit(0, HostClass.HELLO, 2048, 1))
                        .count())
                .isEqualTo(50);
        assertThat(limits.admit(1, HostClass.HELLO, 100, 1)).isTrue();
        assertThat(limits.admit(0, HostClass.BFD, 100, 1)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "45000018 00000000 012e0000 0a000001 0a000002 10140000, true, HELLO",
        "45000018 00000000 012e0000 0a000001 0a000002 10140000, false, OTHER",
        "4600001c 00000000 012e0000 0a000001 0a000002 94040000 10010000, true, SIGNALLING",
        "45000014 00000000 012e0000 0a000001 0a000002, true, OTHER",
        "45000018 00000000 01590000 0a000001 e0000005 02010000, false, ROUTING",
        "45000018 00000000 01060000 0a000001 0a000002 00b3c000, false, ROUTING",
        "45000018 00000000 01020000 0a000001 e0000016 22000000, false, MEMBERSHIP",
        "60000000 00043aff 0 0 0 0 0 0 0 0 87000000, false, NEIGHBOR",
        "60000000 00043aff 0 0 0 0 0 0 0 0 80000000, false, OTHER",
        "60000000 000c0001 0 0 0 0 0 0 0 0 2e000502 00010100 10010000, true, SIGNALLING"
    })
    void eachProtocolHasItsClass(String words, boolean portTakesLabels, HostClass expected) {
        ByteBuffer packet = ByteBuffer.allocateDirect(64);
        Stream.of(words.split(" ")).forEach(word -> packet.putInt(Integer.parseUnsignedInt(word, 16)));
        assertThat(HostClass.ofIp(BufferUtil.address(packet), packet.position(), portTakesLabels))
                .isEqualTo(expected);
    }
}
