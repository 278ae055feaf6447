package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.IPV4;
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
import static io.espalier.fastpath.Frames.tagged;
import static io.espalier.fastpath.Frames.toGroup;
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
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.PortCounter;
import io.espalier.shm.event.Event;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The kinds of traffic, each with the exact frame that must come out. */
class RealTrafficTest extends OnARig {
    private static final TreeKey HEAD = TreeKey.head("tv");
    private static final Treatment PIPE = new Treatment(Treatment.Payload.IP, Treatment.TtlMode.PIPE, 5, 0, 0);
    private static final Treatment FRAMES =
            new Treatment(Treatment.Payload.ETHERNET, Treatment.TtlMode.UNIFORM, Treatment.KEEP_CLASS, 0, 0);

    @Test
    void theLongestGroupPrefixWinsAndThenTheSource() {
        steer("any", "ff3e::", 16, null, 2000);
        steer("group", "ff3e::1", 128, null, 2001);
        steer("source", "ff3e::1", 128, address("2001:db8::10"), 2002);
        List<byte[]> packets = List.of(
                multicast("ff3e::2", 64, DATA),
                ip("2001:db8::11", "ff3e::1", 64, UDP, DATA),
                multicast("ff3e::1", 64, DATA));
        packets.forEach(packet -> send(toGroup(packet, PEER)));
        assertThat(left.receive())
                .containsExactlyElementsOf(IntStream.range(0, 3)
                        .mapToObj(i -> leaving(withTtl(packets.get(i), 63), 2000 + i))
                        .toList());
    }

    @Test
    void aPipeIsOneHopForItsPayloadAndAHeadMarksItsLabel() {
        apply(
                new Command.Install(HEAD, List.of(to("left", 2000)), PIPE),
                new Command.SetMatch(new Match.Multicast("in", address("232.0.0.0"), 8, null), HEAD),
                new Command.Install(TreeKey.inLabel(1000), List.of(new Branch.Deliver("right")), PIPE));
        send(toGroup(DATA, PEER), arriving(DATA, 1000));
        assertThat(left.receive())
                .containsExactly(ethernet(PEER, ROUTER, MPLS, join(label(2000, 5, true, 255), withTtl(DATA, 199))));
        assertThat(right.receive()).containsExactly(toGroup(withTtl(DATA, 199), ROUTER));
    }

    @Test
    void wholeFramesCrossATreeWithTheirTags() {
        byte[] frame = tagged(ethernet(new MacAddress(0x0200_0000_0999L), PEER, 0x88B5, noise(900, 1)), 7, 3);
        Cable customer = right;
        apply(
                new Command.Install(HEAD, List.of(to("left", 2000)), FRAMES),
                new Command.SetMatch(new Match.AllFrames("right"), HEAD),
                new Command.Install(TreeKey.inLabel(1000), List.of(new Branch.Deliver("right")), FRAMES));
        customer.send(frame);
        send(arriving(frame, 1000));
        assertThat(left.receive()).containsExactly(ethernet(PEER, ROUTER, MPLS, stack(255, frame, 2000)));
        assertThat(customer.receive()).containsExactly(frame);
    }

    @Test
    void subInterfacesTakeAndAddTheirTags() {
        apply(
                open("in.10", Device.vlan("in", 10), 1500),
                open("left.20", Device.vlan("left", 20), 1500),
                setHop("left.20"),
                entry(1000, to("left.20", 300, 2000), to("left", 2001)));
        send(tagged(arriving(DATA, 1000), 10, 0), tagged(arriving(DATA, 1000), 11, 0));
        assertThat(left.receive()).containsExactly(tagged(leaving(DATA, 300, 2000), 20, 0), leaving(DATA, 2001));
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.UNKNOWN_VLAN, 1L));
        assertThat(rig.counts().of("left", PortCounter.TX_PACKETS)).isEqualTo(2);
        assertThat(rig.counts().of("left.20", PortCounter.TX_PACKETS)).isOne();
    }

    @Test
    void oneCopyIsPoppedAndAnotherSwappedTowardsOneNeighbour() {
        byte[] large = multicast("232.1.1.1", 200, noise(1200, 2));
        apply(entry(1000, to("left"), to("left", 2000)));
        send(arriving(large, 1000));
        assertThat(left.receive())
                .containsExactly(ethernet(PEER, ROUTER, IPV4, withTtl(large, 63)), leaving(large, 2000));
    }

    @Test
    void aPolicerPassesItsBurstAndCountsTheRest() {
        // At 8 bit/s the bucket gains nothing that matters while the test runs.
        apply(new Command.Install(
                TreeKey.inLabel(1000),
                List.of(to("left", 2000)),
                new Treatment(Treatment.Payload.IP, Treatment.TtlMode.UNIFORM, Treatment.KEEP_CLASS, 8, 10_100)));
        IntStream.range(0, 25).forEach(i -> send(arriving(noise(1000, i), 1000)));
        assertThat(left.receive()).hasSize(10);
        assertThat(rig.tree(1000).policed()).isEqualTo(15);
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.POLICED, 15L));
    }

    @Test
    void theCountsOfATreeAndOfEachBranchCarryOnAcrossAGraft() {
        apply(entry(1000, to("left", 2000)));
        send(arriving(DATA, 1000));
        apply(entry(1000, to("right", 300, 2001), to("left", 2000)));
        send(arriving(DATA, 1000), arriving(DATA, 1000));

        Event.TreeCounts counts = rig.tree(1000);
        assertThat(List.of(counts.packets(), counts.bytes())).containsExactly(3L, 180L);
        assertThat(counts.branches())
                .containsExactly(new Event.BranchCounts(2, 128, 0), new Event.BranchCounts(3, 180, 0));
    }

    @Test
    void eachKindOfBadFrameHasItsCounter() throws IOException {
        apply(fan(1000, 1, "left"));
        rig.plug("edge", 1500, false, PortSpec.Sharing.AUTO).send(arriving(DATA, 1000));
        send(
                noise(13, 1),
                Arrays.copyOf(arriving(DATA, 1000), 17),
                arriving(noise(1597, 1), 1000),
                arriving(noise(9000, 1), 1000),
                arriving(DATA, 1001),
                ethernet(PEER, PEER, MPLS, stack(64, DATA, 1000)));
        assertThat(rig.drops())
                .isEqualTo(Map.of(
                        Drop.MPLS_DISABLED,
                        1L,
                        Drop.RUNT,
                        1L,
                        Drop.TRUNCATED,
                        1L,
                        Drop.OVERSIZED,
                        2L,
                        Drop.UNKNOWN_LABEL,
                        1L,
                        Drop.OTHER_HOST,
                        1L));
        assertThat(left.receive()).isEmpty();
    }

    @Test
    void aSweepRemovesOnlyWhatTheNewControlProcessHasNotSet() {
        apply(fan(1000, 1, "left"), fan(1001, 1, "right"));
        rig.restartControl();
        send(arriving(DATA, 1001));
        assertThat(right.receive()).hasSize(1);

        apply(
                open("in", in.farEnd, 1600),
                open("left", left.farEnd, 1600),
                setHop("left"),
                fan(1000, 1, "left"),
                new Command.Sweep());
        send(arriving(DATA, 1000), arriving(DATA, 1001));
        assertThat(left.receive()).hasSize(1);
        assertThat(rig.drops()).isEqualTo(Map.of(Drop.UNKNOWN_LABEL, 1L));
        assertThat(rig.counts().ports()).containsOnlyKeys("in", "left");
    }

    @Test
    void aFullTableRefusesAnEntryAndTakesItOnceThereIsRoom() {
        List<Branch> wide = fan(1000, Limits.MAX_FAN_OUT, "left").branches();
        List<Event.Answer> answers = rig.control.ask(IntStream.range(0, 2000)
                .mapToObj(i -> new Command.Install(TreeKey.inLabel(1000 + i), wide))
                .toList());
        assertThat(answers.get(1999))
                .isInstanceOfSatisfying(
                        Event.Refused.class,
                        refused -> assertThat(refused.sentence()).contains("raise fastpath.table-memory"));
        apply(new Command.Remove(TreeKey.inLabel(1000)), new Command.Install(TreeKey.inLabel(9000), wide));
        assertThat(rig.tree(9000).branches()).hasSize(Limits.MAX_FAN_OUT);
    }

    private void steer(String tunnel, String group, int prefixLength, InetAddress source, int label) {
        apply(
                new Command.Install(TreeKey.head(tunnel), List.of(to("left", label))),
                new Command.SetMatch(
                        new Match.Multicast("in", address(group), prefixLength, source), TreeKey.head(tunnel)));
    }
}
