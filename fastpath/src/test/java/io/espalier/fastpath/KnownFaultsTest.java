package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.MPLS;
import static io.espalier.fastpath.Frames.PEER;
import static io.espalier.fastpath.Frames.ROUTER;
import static io.espalier.fastpath.Frames.UDP;
import static io.espalier.fastpath.Frames.address;
import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Frames.ethernet;
import static io.espalier.fastpath.Frames.ip;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.label;
import static io.espalier.fastpath.Frames.leaving;
import static io.espalier.fastpath.Frames.multicast;
import static io.espalier.fastpath.Frames.noise;
import static io.espalier.fastpath.Frames.stack;
import static io.espalier.fastpath.Frames.toGroup;
import static io.espalier.fastpath.Frames.udp;
import static io.espalier.fastpath.Frames.withTtl;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.fan;
import static io.espalier.fastpath.Orders.open;
import static io.espalier.fastpath.Orders.setHop;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import io.espalier.shm.counter.PortCounter;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that other data planes have shipped. Those that need Linux interfaces are in {@link KernelPortsIT}. */
class KnownFaultsTest extends OnARig {
    @ParameterizedTest
    @ValueSource(ints = {16, 524_288, 1_048_575})
    void labelsAtTheEndsOfTheRangeWorkAnywhereInTheStack(int label) {
        apply(entry(label, to("left", 1_048_575), to("right", 16)));
        send(arriving(DATA, label), arriving(DATA, label, 77));

        byte[] inner = stack(64, DATA, 77);
        assertThat(left.receive())
                .containsExactly(
                        leaving(DATA, 1_048_575),
                        ethernet(PEER, ROUTER, MPLS, join(label(1_048_575, 0, false, 63), inner)));
        assertThat(right.receive())
                .containsExactly(leaving(DATA, 16), ethernet(PEER, ROUTER, MPLS, join(label(16, 0, false, 63), inner)));
    }

    @ParameterizedTest
    @ValueSource(ints = {255, 256, 257, Limits.MAX_FAN_OUT})
    void everyBranchOfAWideTreeGetsOneCopy(int fanOut) {
        apply(fan(1000, fanOut, "left"));
        for (byte[] payload : List.of(DATA, noise(1400, 2))) {
            send(arriving(payload, 1000));
            assertThat(left.receive())
                    .containsExactlyElementsOf(IntStream.range(0, fanOut)
                            .mapToObj(i -> leaving(payload, 2000 + i))
                            .toList());
        }
    }

    @Test
    void oneBranchTooManyIsRefusedAndTheOldEntryStays() {
        apply(fan(1000, 1, "left"));
        assertThat(rig.control.ask(fan(1000, Limits.MAX_FAN_OUT + 1, "right")))
                .isInstanceOfSatisfying(
                        Event.Refused.class,
                        refused ->
                                assertThat(refused.sentence()).isEqualTo("an entry may have 1024 branches, not 1025"));
        send(arriving(DATA, 1000));
        assertThat(left.receive()).containsExactly(leaving(DATA, 2000));
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 300, 1400})
    void forwardingRecoversFromAnEmptyPool(int length, @TempDir Path directory) throws Exception {
        try (Rig tiny = new Rig(directory, 1, Options.Layout.PARALLEL, 1)) {
            Cable source = tiny.plug("in");
            Cable sink = tiny.plug("left");
            byte[] payload = noise(length, 3);
            // A ring device keeps the buffers that it is sent, until they are received from it again.
            tiny.control.apply(
                    open("hoard", Device.vdev("net_ring_h" + length), 1600),
                    setHop("hoard"),
                    fan(1000, 1000, "hoard"),
                    fan(1001, 2, "left"));
            source.send(arriving(payload, 1000));
            assertThat(tiny.drops()).containsOnlyKeys(Drop.NO_BUFFER, Drop.OTHER_HOST);
            assertThat(tiny.counts().of(Drop.NO_BUFFER) + tiny.counts().of(Drop.OTHER_HOST))
                    .isEqualTo(1000);

            source.send(arriving(payload, 1001));
            tiny.run();
            assertThat(sink.receive()).containsExactly(leaving(payload, 2000), leaving(payload, 2001));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ON", "OFF"})
    void jumboFramesReachEightBranchesWhole(PortSpec.Sharing sharing) throws IOException {
        Cable source = rig.plug("jumbo-in", 9004, true, sharing);
        Cable sink = rig.plug("jumbo-out", 9004, true, sharing);
        byte[] payload = noise(9000, 4);
        apply(fan(1000, 8, "jumbo-out"));
        source.send(arriving(payload, 1000));
        rig.run();
        assertThat(sink.receive())
                .containsExactlyElementsOf(IntStream.range(0, 8)
                        .mapToObj(i -> leaving(payload, 2000 + i))
                        .toList());
    }

    @Test
    void tenThousandTunnelsComeAndGoUnderTrafficAndLeaveNothing() {
        apply(fan(1000, 1, "left"));
        long bytes = rig.counts().of(Gauge.TABLE_BYTES);
        rig.startThreads();
        for (int round = 0; round < 100; round++) {
            List<Command> commands = new ArrayList<>();
            for (int i = 0; i < 100; i++) {
                int label = 5000 + round * 100 + i;
                TreeKey head = TreeKey.head("tunnel " + label);
                Match match = new Match.Multicast("in", address("232.1.1.1"), 32, null);
                commands.addAll(List.of(
                        fan(label, 1 + i % 9, "right"),
                        new Command.Install(head, List.of(to("right", label))),
                        new Command.SetMatch(match, head),
                        new Command.RemoveMatch(match),
                        new Command.Remove(head),
                        new Command.Remove(TreeKey.inLabel(label))));
                if (i % 10 == 0) {
                    send(arriving(DATA, 1000), arriving(DATA, label));
                }
            }
            rig.control.apply(commands);
            right.receive();
        }
        rig.until(() ->
                rig.counts().of(Gauge.TABLE_BYTES) == bytes && rig.counts().of("left", PortCounter.TX_PACKETS) == 1000);
        assertThat(rig.counts().gauges()).containsEntry(Gauge.ENTRIES, 1L).containsEntry(Gauge.MATCHES, 0L);
        assertThat(left.receive()).hasSize(1000).containsOnly(leaving(DATA, 2000));
    }

    @Test
    void aStalledBranchLosesOnlyItsOwnCopies() {
        apply(entry(1000, to("left", 2000), to("right", 2001), to("left", 2002)));
        int packets = Cable.RING_FRAMES;
        for (int round = 0; round < packets / 64; round++) {
            int first = round * 64;
            List<byte[]> payloads = IntStream.range(first, first + 64)
                    .mapToObj(i -> noise(1400, i))
                    .toList();
            send(payloads.stream().map(payload -> arriving(payload, 1000)).toArray(byte[][]::new));
            assertThat(right.receive())
                    .containsExactlyElementsOf(payloads.stream()
                            .map(payload -> leaving(payload, 2001))
                            .toList());
        }
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.TX_FULL, (long) packets));
        assertThat(rig.tree(1000).branches())
                .extracting(Event.BranchCounts::drops)
                .containsExactly(1024L, 0L, 1024L);
    }

    @Test
    void aDeadPortLosesOnlyItsOwnCopies() {
        apply(fan(1000, 2, "left", "right"));
        rig.cut("left");
        send(arriving(noise(1400, 5), 1000));
        assertThat(right.receive()).containsExactly(leaving(noise(1400, 5), 2001));
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.PORT_DOWN, 1L));
    }

    @Test
    void aCopyOverTheMtuIsCountedForItsBranchOnly() throws IOException {
        Cable narrow = rig.plug("narrow", 1500, true, PortSpec.Sharing.AUTO);
        apply(entry(1000, to("narrow", 2000), to("narrow", 300, 2001), to("right", 2002)));
        for (int length = 1488; length <= 1504; length++) {
            byte[] payload = noise(length, length);
            send(arriving(payload, 1000));
            assertThat(narrow.receive())
                    .containsExactlyElementsOf(Stream.of(leaving(payload, 2000), leaving(payload, 300, 2001))
                            .filter(frame -> frame.length <= 1514)
                            .toList());
            assertThat(right.receive()).containsExactly(leaving(payload, 2002));
        }
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.MTU_EXCEEDED, 20L));
        assertThat(rig.tree(1000).branches())
                .extracting(Event.BranchCounts::drops)
                .containsExactly(8L, 12L, 0L);
    }

    @ParameterizedTest
    @CsvSource({"0, 232.1.1.1", "2, ff3e::1"})
    void explicitNullIsPoppedAndWhatIsBeneathGoesOn(int explicitNull, String group) {
        TreeKey head = TreeKey.head("tv");
        apply(
                entry(1000, to("left", 2000)),
                new Command.Install(head, List.of(to("right", 2001))),
                new Command.SetMatch(new Match.Multicast("in", address(group), 32, null), head));
        send(arriving(DATA, explicitNull, 1000), arriving(multicast(group, 200, DATA), explicitNull));
        assertThat(left.receive()).containsExactly(leaving(DATA, 2000));
        assertThat(right.receive()).containsExactly(leaving(multicast(group, 63, DATA), 2001));
    }

    @Test
    void ttlOneAtABranchMakesNoCopyAndOneCountAndControlSeesAPing() {
        apply(fan(1000, 2, "left", "right"));
        send(ethernet(ROUTER, PEER, MPLS, stack(1, DATA, 1000)));
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.TTL_EXPIRED, 1L));

        byte[] ping =
                ethernet(ROUTER, PEER, MPLS, stack(1, ip("10.0.0.1", "127.0.0.1", 1, UDP, udp(3503, DATA)), 1000));
        send(ping);
        assertThat(rig.news(Event.EchoRequest.class))
                .containsExactly(new Event.EchoRequest("in", ByteBuffer.wrap(ping)));
        assertThat(left.receive()).isEmpty();
        assertThat(right.receive()).isEmpty();
    }

    @Test
    void aRouterThatIsLeafAndTransitSendsOneCopyOnEachLink() {
        apply(entry(1000, new Branch.Deliver("left"), to("right", 2000)));
        send(arriving(DATA, 1000));
        assertThat(left.receive()).containsExactly(toGroup(withTtl(DATA, 63), ROUTER));
        assertThat(right.receive()).containsExactly(leaving(DATA, 2000));
        assertThat(in.receive()).isEmpty();
    }
}
