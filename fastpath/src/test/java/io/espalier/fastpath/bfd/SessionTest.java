package io.espalier.fastpath.bfd;

import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.command.BfdTimers;
import io.espalier.shm.event.BfdState;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two sessions back to back, under a virtual clock. */
class SessionTest {
    private static final BfdTimers FAST = new BfdTimers(10_000, 10_000, 3);

    private final UnsafeBuffer wire = new UnsafeBuffer(ByteBuffer.allocateDirect(ControlPacket.BYTES));
    private final ControlPacket packet = new ControlPacket().wrap(wire.addressOffset(), ControlPacket.BYTES);
    private final Session near = new Session(1, FAST, new SplittableRandom(1));
    private final Session far = new Session(2, new BfdTimers(20_000, 100_000, 5), new SplittableRandom(2));
    private final List<Long> nearSentMs = new ArrayList<>();
    private long nowMs;

    @Test
    void eachDirectionRunsAtTheSlowerEndsRateWithJitter() {
        run(1000, () -> true);
        assertThat(List.of(near.state(), far.state())).containsOnly(BfdState.UP);
        assertThat(List.of(near.detectionUs(), far.detectionUs())).containsExactly(100_000L, 300_000L);

        nearSentMs.clear();
        run(10_000, () -> true);
        assertThat(gapsMs())
                .allSatisfy(gap -> assertThat(gap).isBetween(75L, 90L))
                .contains(76L, 88L);
    }

    @Test
    void aSessionThatIsNotUpSendsAboutOnceASecond() {
        run(10_000, () -> false);
        assertThat(gapsMs())
                .hasSizeGreaterThan(9)
                .allSatisfy(gap -> assertThat(gap).isBetween(750L, 1000L));
        assertThat(near.isLost()).isFalse();
    }

    @Test
    void timersChangeAtAnyMomentWithoutASessionGoingDown() {
        Random random = new Random(3);
        run(1000, () -> true);
        for (int i = 0; i < 2000; i++) {
            BfdTimers timers =
                    new BfdTimers(10_000 << random.nextInt(7), 10_000 << random.nextInt(7), 1 + random.nextInt(4));
            (random.nextBoolean() ? near : far).setTimers(timers);
            run(random.nextInt(300), () -> {
                assertThat(near.isLost() || far.isLost()).isFalse();
                return true;
            });
        }
    }

    @Test
    void sessionsComeUpAgainAfterAnyLoss() {
        Random random = new Random(4);
        for (int i = 0; i < 200; i++) {
            int percent = random.nextInt(101);
            run(random.nextInt(6000), () -> random.nextInt(100) >= percent);
            run(6000, () -> true);
            assertThat(List.of(near.state(), far.state())).containsOnly(BfdState.UP);
            assertThat(near.detectionUs()).isEqualTo(100_000);
        }
    }

    @Test
    void aPeerInDemandModeGetsOnlyAnswersToItsPolls() {
        run(1000, () -> true);
        packet.head(BfdState.UP, 0, ControlPacket.DEMAND | ControlPacket.POLL, 3)
                .discriminators(2, 1)
                .intervals(1_000_000, 10_000);
        near.receive(packet, nowMs * 1_000_000);
        assertThat(near.transmit(packet, nowMs * 1_000_000)).isTrue();
        assertThat(packet.has(ControlPacket.FINAL)).isTrue();
        assertThat(near.transmit(packet, (nowMs + 2000) * 1_000_000)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, 0x40", "1, 0x44", "1, 0x41", "1, 0xC0", "2, 0", "3, 23", "3, 25", "7, 0"})
    void aPacketThatBreaksARuleOfReceptionIsNotValid(int offset, int value) {
        near.transmit(packet, 0);
        assertThat(packet.isValid()).isTrue();
        wire.putByte(offset, (byte) value);
        assertThat(packet.isValid()).isFalse();
    }

    private void run(int milliseconds, BooleanSupplier delivered) {
        for (long endMs = nowMs + milliseconds; nowMs < endMs; nowMs++) {
            long nowNs = nowMs * 1_000_000;
            near.checkPeer(nowNs);
            far.checkPeer(nowNs);
            if (near.transmit(packet, nowNs)) {
                nearSentMs.add(nowMs);
                deliver(far, delivered);
            }
            if (far.transmit(packet, nowNs)) {
                deliver(near, delivered);
            }
        }
    }

    private void deliver(Session to, BooleanSupplier delivered) {
        assertThat(packet.isValid()).isTrue();
        if (delivered.getAsBoolean()) {
            to.receive(packet, nowMs * 1_000_000);
        }
    }

    private List<Long> gapsMs() {
        return IntStream.range(1, nearSentMs.size())
                .mapToObj(i -> nearSentMs.get(i) - nearSentMs.get(i - 1))
                .toList();
    }
}
