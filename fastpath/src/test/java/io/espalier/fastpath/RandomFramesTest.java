package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.MPLS;
import static io.espalier.fastpath.Frames.PEER;
import static io.espalier.fastpath.Frames.ROUTER;
import static io.espalier.fastpath.Frames.address;
import static io.espalier.fastpath.Frames.ethernet;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.label;
import static io.espalier.fastpath.Frames.multicast;
import static io.espalier.fastpath.Frames.noise;
import static io.espalier.fastpath.Frames.tagged;
import static io.espalier.fastpath.Frames.typeOf;
import static io.espalier.fastpath.Orders.hop;
import static io.espalier.fastpath.Orders.open;
import static io.espalier.fastpath.Orders.setHop;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.Match;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.Treatment;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Drop;
import io.espalier.shm.counter.Gauge;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded random tables and frames, many of them damaged, beside {@link ReferenceModel}. */
class RandomFramesTest {
    private static final List<String> CABLES = List.of("a", "b", "c", "whole");
    private static final List<String> PORTS = List.of("a", "b", "c", "whole", "a.5", "b.6");
    private static final List<String> GROUPS =
            List.of("232.1.1.1", "232.1.2.3", "239.1.1.1", "224.0.0.5", "10.1.1.1", "ff3e::1", "ff02::1");
    private static final List<Integer> LABELS = List.of(16, 17, 18, 19, 20, 21, 524_288, 1_048_575);
    private static final List<String> TUNNELS = List.of("one", "two", "three", "never installed");

    private final ReferenceModel model = new ReferenceModel();
    private Random random;

    @ParameterizedTest
    @CsvSource({"1, 1, PARALLEL", "2, 2, PARALLEL", "3, 3, PIPELINED"})
    void everyFrameAndEveryCountIsAsTheModelSays(long seed, int workers, Options.Layout layout, @TempDir Path directory)
            throws Exception {
        random = new Random(seed);
        try (Rig rig = new Rig(directory, workers, layout, 8)) {
            Map<String, Cable> cables = plug(rig);
            Canaries canaries = new Canaries(rig.forwarder.pools());
            for (int table = 0; table < 30; table++) {
                apply(rig, randomTable());
                for (String cable : CABLES) {
                    for (int i = 0; i < 100; i++) {
                        byte[] frame = damaged(frame());
                        cables.get(cable).send(frame);
                        model.receive(cable, frame);
                    }
                    rig.host.toHost().forEach(rig::drain);
                    cables.forEach((name, each) -> assertThat(sorted(each.receive()))
                            .as(name)
                            .isEqualTo(sorted(model.sent.getOrDefault(name, List.of()))));
                    model.sent.clear();
                }
                // How much of the host's traffic is over its limit depends on the clock.
                Map<Drop, Long> drops = rig.drops();
                long limited = Objects.requireNonNullElse(drops.remove(Drop.HOST_RATE_EXCEEDED), 0L);
                assertThat(drops).isEqualTo(model.drops);
                assertThat(rig.counts().of(Gauge.TO_HOST_PACKETS) + limited).isEqualTo(model.toHost);
            }
            assertThat(model.drops).as("kinds of drop that were met").hasSizeGreaterThanOrEqualTo(15);
            canaries.check();
        }
    }

    private Map<String, Cable> plug(Rig rig) throws IOException {
        Map<String, Cable> cables = new HashMap<>();
        for (String name : CABLES) {
            int mtu = name.equals("b") ? 1000 : 1920;
            cables.put(
                    name,
                    rig.plug(
                            name,
                            mtu,
                            !name.equals("c"),
                            name.equals("b") ? PortSpec.Sharing.OFF : PortSpec.Sharing.ON));
            model.apply(
                    new Command.OpenPort(new PortSpec(name, cables.get(name).farEnd, ROUTER, mtu, !name.equals("c"))));
        }
        apply(
                rig,
                List.of(
                        open("a.5", Device.vlan("a", 5), 1500),
                        open("b.6", Device.vlan("b", 6), 1000),
                        setHop("closed"),
                        new Command.SetNextHop(hop("silent"), "a", MacAddress.NONE)));
        apply(rig, PORTS.stream().map(Orders::setHop).toList());
        return cables;
    }

    private void apply(Rig rig, List<Command> commands) {
        rig.control.apply(commands);
        commands.forEach(model::apply);
    }

    private List<Command> randomTable() {
        List<Command> commands = new ArrayList<>();
        for (int label : LABELS) {
            commands.add(new Command.Install(
                    TreeKey.inLabel(label), oneIn(8) ? List.of(new Branch.LookUpInner()) : branches(), treatment()));
        }
        TUNNELS.subList(0, 3)
                .forEach(name -> commands.add(new Command.Install(TreeKey.head(name), branches(), treatment())));
        commands.add(new Command.SetMatch(new Match.AllFrames("whole"), TreeKey.head(any(TUNNELS))));
        commands.add(new Command.SetMatch(
                new Match.Multicast(any(PORTS), address("232.1.0.0"), 16, null), TreeKey.head(any(TUNNELS))));
        commands.add(new Command.SetMatch(
                new Match.Multicast(any(PORTS), address("232.1.1.1"), 32, null), TreeKey.head(any(TUNNELS))));
        commands.add(new Command.SetMatch(
                new Match.Multicast(any(PORTS), address("ff00::"), 8, null), TreeKey.head(any(TUNNELS))));
        return commands;
    }

    private List<Branch> branches() {
        return Stream.<Branch>generate(() -> {
                    int[] labels = random.ints(any(List.of(0, 1, 1, 1, 1, 2, 6)), 16, 1 << 20)
                            .toArray();
                    return oneIn(4)
                            ? new Branch.Deliver(any(PORTS))
                            : to(oneIn(10) ? any(List.of("closed", "silent")) : any(PORTS), labels);
                })
                .limit(random.nextInt(7))
                .toList();
    }

    private Treatment treatment() {
        return new Treatment(
                oneIn(3) ? Treatment.Payload.ETHERNET : Treatment.Payload.IP,
                any(List.of(Treatment.TtlMode.values())),
                oneIn(3) ? random.nextInt(8) : Treatment.KEEP_CLASS,
                0,
                0);
    }

    private byte[] frame() {
        int length = oneIn(2) ? random.nextInt(2100) : any(List.of(0, 16, 144, 482, 962, 1886)) + random.nextInt(8);
        byte[] packet = multicast(any(GROUPS), ttl(), noise(length, random.nextInt()));
        int type = typeOf(packet);
        boolean deep = oneIn(100);
        for (int i = 0, depth = deep ? 10 : any(List.of(0, 1, 1, 1, 2, 3)); i < depth; i++) {
            int label = deep || oneIn(6) ? any(List.of(0, 2)) : oneIn(20) ? random.nextInt(30) : any(LABELS);
            packet = join(label(label, random.nextInt(8), i == 0, ttl()), packet);
            type = MPLS;
        }
        byte[] frame = ethernet(
                oneIn(10) ? any(List.of(PEER, new MacAddress(0x0100_5E01_0101L))) : ROUTER, PEER, type, packet);
        return oneIn(4) ? tagged(frame, any(List.of(0, 5, 6)), random.nextInt(8)) : frame;
    }

    private byte[] damaged(byte[] frame) {
        while (oneIn(4)) {
            frame[random.nextInt(Math.min(frame.length, 64))] ^= (byte) (1 << random.nextInt(8));
        }
        return oneIn(8) ? Arrays.copyOf(frame, 1 + random.nextInt(70)) : frame;
    }

    private int ttl() {
        return oneIn(8) ? random.nextInt(3) : random.nextInt(256);
    }

    private boolean oneIn(int count) {
        return random.nextInt(count) == 0;
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static List<String> sorted(List<byte[]> frames) {
        return frames.stream().map(HexFormat.of()::formatHex).sorted().toList();
    }
}
