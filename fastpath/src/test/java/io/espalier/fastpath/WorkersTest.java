package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.arriving;
import static io.espalier.fastpath.Frames.from;
import static io.espalier.fastpath.Frames.join;
import static io.espalier.fastpath.Frames.multicast;
import static io.espalier.fastpath.Frames.noise;
import static io.espalier.fastpath.Frames.word;
import static io.espalier.fastpath.Orders.backed;
import static io.espalier.fastpath.Orders.entry;
import static io.espalier.fastpath.Orders.hop;
import static io.espalier.fastpath.Orders.open;
import static io.espalier.fastpath.Orders.setHop;
import static io.espalier.fastpath.Orders.to;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.shm.FastPathClient;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.counter.PortCounter;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workers on threads of their own, racing the command thread and one another. */
class WorkersTest {
    private static final int PACKETS = 6400;

    @ParameterizedTest
    @CsvSource({"1, PARALLEL", "2, PARALLEL", "3, PIPELINED"})
    void eachPacketKeepsItsPlaceAndSeesOneWholeBranchList(int workers, Options.Layout layout, @TempDir Path directory)
            throws Exception {
        try (Rig rig = new Rig(directory, workers, layout, 8)) {
            List<Cable> inputs = List.of(rig.plug("in0"), rig.plug("in1"));
            List<Cable> outputs =
                    List.of(rig.plug("a"), rig.plug("b"), rig.plug("c", 1600, true, PortSpec.Sharing.OFF));
            rig.control.apply(version(0, 16), version(1, 16));
            rig.startThreads();

            for (int first = 0; first < PACKETS; first += 640) {
                for (int number = first; number < first + 640; number++) {
                    inputs.get(number % 2).send(arriving(payload(number), 1000 + number % 2));
                    rig.control.apply(version(number % 2, 16 + number));
                }
                List<List<byte[]>> copies = outputs.stream()
                        .map(output -> collect(rig, output, 640))
                        .toList();
                for (int tree = 0; tree < 2; tree++) {
                    check(copies, first, tree);
                }
            }
            assertThat(rig.drops()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, PARALLEL", "3, PIPELINED"})
    void aPacketTakesItsBranchOrItsBackupsAndNeverBoth(int workers, Options.Layout layout, @TempDir Path directory)
            throws Exception {
        try (Rig rig = new Rig(directory, workers, layout, 8)) {
            Cable in = rig.plug("in");
            List<Cable> outputs = List.of(rig.plug("a"), rig.plug("b"), rig.plug("c"));
            rig.control.apply(entry(1000, backed(to("a", 2000), to("b", 2001), to("c", 2002))));
            rig.startThreads();
            List<List<Integer>> numbers = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            for (int number = 0; number < PACKETS; number++) {
                in.send(arriving(payload(number), 1000));
                rig.control.apply(new Command.SwitchNextHop(hop("a"), number % 2 == 0));
                int sent = number + 1;
                if (sent % 640 == 0) {
                    rig.until(() -> {
                        for (int i = 0; i < 3; i++) {
                            numbers.get(i)
                                    .addAll(outputs.get(i).receive().stream()
                                            .map(frame -> ByteBuffer.wrap(frame).getInt(18))
                                            .toList());
                        }
                        return numbers.get(0).size()
                                        + Math.min(
                                                numbers.get(1).size(),
                                                numbers.get(2).size())
                                >= sent;
                    });
                }
            }
            assertThat(numbers.get(1)).isEqualTo(numbers.get(2));
            assertThat(Stream.concat(numbers.get(0).stream(), numbers.get(1).stream())
                            .sorted()
                            .toList())
                    .isEqualTo(IntStream.range(0, PACKETS).boxed().toList());
        }
    }

    @Test
    void forwardingAndUpdatesAllocateNothing(@TempDir Path directory) throws Exception {
        try (Rig rig = new Rig(directory)) {
            Cable in = rig.plug("in");
            rig.control.apply(open("null", Device.vdev("net_null_sink,no-rx=1"), 1600), setHop("null"));
            FastPathClient updates = new FastPathClient(directory.resolve("shared"));
            rig.until(() -> rig.forwarder.serveCommands(0) + updates.poll(event -> {}) > 0);
            com.sun.management.ThreadMXBean threads =
                    (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
            long least = Long.MAX_VALUE;
            for (int round = 1; round <= 20; round++) {
                for (int i = 0; i < 500; i++) {
                    updates.send(entry(1000 + i, to("null", 2000), to("null", 300, 2001), new Branch.Deliver("null")));
                    in.send(arriving(multicast("232.1.1.1", 64, payload(i)), 1000 + i));
                }
                long before = threads.getCurrentThreadAllocatedBytes();
                rig.forwarder.serveCommands(round * 1000L);
                rig.forwarder.serveCommands(round * 1000L);
                rig.forwarder.step(20);
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            assertThat(least).isZero();
            assertThat(rig.counts().of("null", PortCounter.TX_PACKETS)).isEqualTo(30_000);
        }
    }

    /** Every branch of one version carries the same label, so a mix of two would show. */
    private static Command version(int tree, int label) {
        return entry(1000 + tree, to("a", label), to("b", label), to("c", label));
    }

    private static byte[] payload(int number) {
        return join(word(number), noise(List.of(38, 300, 1400).get(number % 3), number));
    }

    private static List<byte[]> collect(Rig rig, Cable output, int count) {
        List<byte[]> frames = new ArrayList<>();
        rig.until(() -> {
            frames.addAll(output.receive());
            return frames.size() >= count;
        });
        return frames;
    }

    private static void check(List<List<byte[]>> copies, int first, int tree) {
        List<List<byte[]>> own = copies.stream()
                .map(frames ->
                        frames.stream().filter(frame -> (frame[21] & 1) == tree).toList())
                .toList();
        assertThat(own.get(0))
                .map(frame -> from(frame, 18))
                .containsExactlyElementsOf(IntStream.range(0, 320)
                        .mapToObj(i -> payload(first + 2 * i + tree))
                        .toList());
        assertThat(own.get(1)).containsExactlyElementsOf(own.get(0));
        assertThat(own.get(2)).containsExactlyElementsOf(own.get(0));
    }
}
