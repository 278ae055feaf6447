package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.IPV4;
import static io.espalier.fastpath.Frames.PEER;
import static io.espalier.fastpath.Frames.ROUTER;
import static io.espalier.fastpath.Frames.UDP;
import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Frames.bfdPacket;
import static io.espalier.fastpath.Frames.ethernet;
import static io.espalier.fastpath.Frames.ip;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.leaving;
import static io.espalier.fastpath.Frames.noise;
import static io.espalier.fastpath.Frames.toGroup;
import static io.espalier.fastpath.Frames.udp;
import static io.espalier.fastpath.Frames.word;
import static io.espalier.fastpath.Orders.backed;
import static io.espalier.fastpath.Orders.bfd;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.hop;
import static io.espalier.fastpath.Orders.open;
import static io.espalier.fastpath.Orders.setHop;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.fastpath.host.HostClass;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.event.BfdDiagnostic;
import io.espalier.shm.event.BfdState;
import io.espalier.shm.event.Event;
import io.espalier.shm.event.Refusal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backups, and the BFD sessions that set them off. The test is the BFD peer, and keeps BFD's clock. */
class RepairTest extends OnARig {
    private static final int ADMIN_DOWN = 0;
    private static final int DOWN = 1;
    private static final int UP = 3;

    private long nowNs;

    @BeforeEach
    void protectTheLeftBranch() {
        apply(entry(1000, backed(to("left", 2000), to("right", 300, 2001), to("in", 301, 2002)), to("right", 2003)));
    }

    @ParameterizedTest
    @ValueSource(ints = {42, 300, 1400})
    void aCutLinkMovesEveryTreeToItsOwnMergePointsWithNoCommand(int length) {
        rig.control.apply(IntStream.range(0, 1000)
                .mapToObj(i -> entry(5000 + i, backed(to("left", 16), to("right", 300, 6000 + i))))
                .toList());
        rig.cut("left");
        byte[] payload = noise(length, 1);
        send(arriving(payload, 1000));
        assertThat(right.receive()).containsExactly(leaving(payload, 300, 2001), leaving(payload, 2003));
        assertThat(in.receive()).containsExactly(leaving(payload, 301, 2002));

        IntStream.range(0, 1000).forEach(i -> send(arriving(payload, 5000 + i)));
        assertThat(right.receive())
                .containsExactlyElementsOf(IntStream.range(0, 1000)
                        .mapToObj(i -> leaving(payload, 300, 6000 + i))
                        .toList());
        assertThat(rig.news(Event.NextHopSwitched.class)).containsExactly(new Event.NextHopSwitched(hop("left"), true));
        assertThat(rig.drops()).isEmpty();
        assertThat(rig.tree(1000).branches())
                .extracting(Event.BranchCounts::packets)
                .containsExactly(1L, 1L);
    }

    @Test
    void aNewControlProcessLearnsOfTheRepairAndCannotUndoItWhileTheLinkIsDown() {
        rig.cut("left");
        rig.restartControl();
        assertThat(rig.news(Event.NextHopSwitched.class)).containsExactly(new Event.NextHopSwitched(hop("left"), true));
        assertThat(rig.control.ask(new Command.SwitchNextHop(hop("left"), false)))
                .isInstanceOfSatisfying(
                        Event.Refused.class,
                        refused -> assertThat(refused.reason()).isEqualTo(Refusal.STILL_DOWN));
        assertThat(isRepaired()).isTrue();
    }

    @Test
    void aBranchWithoutBackupsKeepsToAFailedNextHopAndTheRepairEndsWithTheLastBackup() {
        apply(entry(1001, to("left", 2004)), new Command.SwitchNextHop(hop("left"), true));
        send(arriving(DATA, 1001));
        assertThat(left.receive()).containsExactly(leaving(DATA, 2004));
        assertThat(isRepaired()).isTrue();

        apply(new Command.Remove(TreeKey.inLabel(1000)));
        assertThat(rig.news(Event.NextHopSwitched.class))
                .extracting(Event.NextHopSwitched::onBackup)
                .containsExactly(true, false);
    }

    @Test
    void silenceIsRepairedAtTheDetectionTimeAndStaysSoUntilControlGoesBack() {
        bringBfdUp();
        pass(149);
        assertThat(isRepaired()).isFalse();
        pass(1);
        assertThat(isRepaired()).isTrue();
        assertThat(status())
                .isEqualTo(new Event.BfdStatus(
                        hop("left"), BfdState.DOWN, BfdDiagnostic.DETECTION_TIME_EXPIRED, true, 1, 0));

        bringBfdUp();
        assertThat(isRepaired()).isTrue();
        apply(new Command.SwitchNextHop(hop("left"), false));
        assertThat(isRepaired()).isFalse();
    }

    @Test
    void aPeerThatWasNeverThereOrLeavesOnPurposeIsNoFailure() {
        apply(bfd("left", "10.0.1.1", "10.0.1.2", 50, 3));
        pass(10_000);
        assertThat(isRepaired()).isFalse();
        hear(bfdPacket(ADMIN_DOWN, bringBfdUp(), 255));
        pass(10_000);
        assertThat(status().state()).isEqualTo(BfdState.DOWN);
        assertThat(isRepaired()).isFalse();
    }

    @Test
    void onlyThePeerItselfCanTakeASessionDown() {
        int discriminator = bringBfdUp();
        byte[] badChecksum = bfdPacket(DOWN, discriminator, 255);
        badChecksum[41] = 1;
        in.send(bfdPacket(DOWN, discriminator, 255));
        List.of(bfdPacket(DOWN, discriminator, 254), bfdPacket(DOWN, discriminator + 1, 255), badChecksum)
                .forEach(this::hear);
        assertThat(status().state()).isEqualTo(BfdState.UP);
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.BAD_BFD, 2L));

        hear(bfdPacket(DOWN, discriminator, 255));
        assertThat(isRepaired()).isTrue();
    }

    @Test
    void aSessionThatIsNotSetAgainIsSweptAndItsPeerIsTold() {
        bringBfdUp();
        rig.restartControl();
        assertThat(status().state()).isEqualTo(BfdState.UP);
        apply(open("left", left.farEnd, 1600), setHop("left"), new Command.Sweep());
        left.receive();
        pass(1);
        assertThat(left.receive())
                .singleElement()
                .satisfies(
                        frame -> assertThat(Arrays.copyOfRange(frame, 42, 44)).containsExactly(0x27, 0x08));
    }

    @Test
    void floodsOfEveryOtherKindLeaveRoomForBfdAndHellos() {
        int discriminator = bringBfdUp();
        byte[] hello = toRouter("10.0.1.2", 46, join(word(0x1014_0000), word(0)));
        List<byte[]> flood = List.of(
                toRouter("10.0.1.2", 46, join(word(0x1001_0000), noise(1400, 1))),
                toRouter("10.0.1.2", UDP, udp(9, noise(1400, 1))),
                toRouter("10.0.1.9", UDP, udp(3784, noise(1400, 1))),
                toGroup(DATA, PEER),
                ethernet(ROUTER, PEER, 0x0806, noise(1400, 1)));
        for (int i = 0; i < 4000; i++) {
            flood.forEach(left::send);
            send(bfdPacket(DOWN, discriminator, 255));
        }
        assertThat(rig.counts().of(Drop.HOST_RATE_EXCEEDED) + rig.counts().of(Drop.HOST_QUEUE_FULL))
                .isPositive();

        left.send(hello);
        assertThat(rig.drain(rig.host.of(HostClass.HELLO))).containsExactly(hello);
        pass(100);
        hear(bfdPacket(UP, discriminator, 255));
        pass(100);
        assertThat(status().state()).isEqualTo(BfdState.UP);
    }

    private static byte[] toRouter(String source, int protocol, byte[] payload) {
        return ethernet(ROUTER, PEER, IPV4, ip(source, "10.0.1.1", 255, protocol, payload));
    }

    /** Returns the router's discriminator. */
    private int bringBfdUp() {
        apply(bfd("left", "10.0.1.1", "10.0.1.2", 50, 3));
        left.receive();
        hear(bfdPacket(DOWN, 0, 255));
        int discriminator = ByteBuffer.wrap(left.receive().get(0)).getInt(46);
        hear(bfdPacket(UP, discriminator, 255));
        assertThat(status().state()).isEqualTo(BfdState.UP);
        return discriminator;
    }

    private void hear(byte[] frame) {
        left.send(frame);
        rig.run();
        pass(0);
    }

    private void pass(int milliseconds) {
        nowNs += TimeUnit.MILLISECONDS.toNanos(milliseconds);
        rig.forwarder.bfd().poll(nowNs);
        rig.run();
    }

    private Event.BfdStatus status() {
        List<Event.BfdStatus> all = rig.news(Event.BfdStatus.class);
        return all.get(all.size() - 1);
    }

    private boolean isRepaired() {
        send(arriving(DATA, 1000));
        return !in.receive().isEmpty();
    }
}
