package io.espalier.benchmarks.forwarding;

import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.shm.BlockingClient;
import io.espalier.shm.command.Branch;
import io.espalier.shm.command.Command;
import io.espalier.shm.command.Device;
import io.espalier.shm.command.MacAddress;
import io.espalier.shm.command.NextHopId;
import io.espalier.shm.command.PortSpec;
import io.espalier.shm.command.TreeKey;
import io.espalier.shm.counter.Counts;
import io.espalier.shm.counter.PortCounter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Labelled traffic, and the ports and entries that replicate it.
 *
 * @param frameBytes with the frame check sequence
 * @param labels which the frames carry in a shuffled order
 * @param frames in the loop. The pcap driver slows down with many, whatever their labels.
 * @param streams how many inputs there are, each with its own labels and outputs
 */
record Load(int frameBytes, int fanOut, int labels, int frames, int streams, boolean sharing) {
    private static final int FIRST_LABEL = 1000;
    private static final int CHECK_SEQUENCE_BYTES = 4;
    private static final int MTU = 9000;
    private static final MacAddress OWN_MAC = MacAddress.parse("02:00:00:00:00:01");

    static Load of(int frameBytes, int fanOut) {
        return new Load(frameBytes, fanOut, 1024, 1024, 1, true);
    }

    Load withLabels(int count) {
        return new Load(frameBytes, fanOut, count, count, streams, sharing);
    }

    Load withFrames(int count) {
        return new Load(frameBytes, fanOut, labels, count, streams, sharing);
    }

    Load withStreams(int count) {
        return new Load(frameBytes, fanOut, labels, frames, count, sharing);
    }

    Load withSharing(boolean allowed) {
        return new Load(frameBytes, fanOut, labels, frames, streams, allowed);
    }

    /** The pcap driver keeps its whole file in packet buffers. */
    int bufferMebibytes() {
        return 32 + frames * streams / (frameBytes > 1500 ? 64 : 400);
    }

    /** Sets the fast path up. The inputs open last, so that no frame finds its label missing. */
    void start(BlockingClient fastPath, Path directory) throws IOException {
        for (int stream = 0; stream < streams; stream++) {
            for (int branch = 0; branch < fanOut; branch++) {
                String name = output(stream, branch);
                fastPath.apply(
                        open(name, "net_null_" + name + ",no-rx=1"),
                        new Command.SetNextHop(
                                NextHopId.of(name, ""), name, new MacAddress(OWN_MAC.bits() + 1 + branch)));
            }
            fastPath.apply(entries(stream, 0));
        }
        for (int stream = 0; stream < streams; stream++) {
            Path pcap = directory.resolve(input(stream) + ".pcap");
            Files.write(pcap, pcap(stream));
            fastPath.apply(open(input(stream), "net_pcap" + stream + ",infinite_rx=1,rx_pcap=" + pcap));
        }
    }

    /** Leads the second branch of the first stream to its port, or to one that is not there. */
    Command leadSecondBranch(boolean toItsPort) {
        return new Command.SetNextHop(NextHopId.of(output(0, 1), ""), toItsPort ? output(0, 1) : "gone", OWN_MAC);
    }

    void stop(BlockingClient fastPath) {
        fastPath.apply(IntStream.range(0, streams)
                .mapToObj(stream -> new Command.ClosePort(input(stream)))
                .toList());
    }

    /** A stream's entries. Each version has other outgoing labels. */
    List<Command.Install> entries(int stream, int version) {
        List<NextHopId> hops = IntStream.range(0, fanOut)
                .mapToObj(branch -> NextHopId.of(output(stream, branch), ""))
                .toList();
        return IntStream.of(inLabels(stream))
                .mapToObj(label -> new Command.Install(
                        TreeKey.inLabel(label),
                        IntStream.range(0, fanOut)
                                .<Branch>mapToObj(branch ->
                                        new Branch.Forward(hops.get(branch), List.of(label + version + branch)))
                                .toList()))
                .toList();
    }

    int[] inLabels(int stream) {
        List<Integer> all = new ArrayList<>(IntStream.range(0, labels)
                .map(i -> FIRST_LABEL + stream * labels + i)
                .boxed()
                .toList());
        Collections.shuffle(all, new Random(stream));
        return all.stream().mapToInt(label -> label).toArray();
    }

    long copiesSent(Counts counts) {
        return IntStream.range(0, streams * fanOut)
                .mapToLong(i -> counts.of(output(i / fanOut, i % fanOut), PortCounter.TX_PACKETS))
                .sum();
    }

    @Override
    public String toString() {
        return frameBytes + " x " + fanOut;
    }

    private static String input(int stream) {
        return "in" + stream;
    }

    private static String output(int stream, int branch) {
        return "out" + stream + "_" + branch;
    }

    private Command open(String name, String device) {
        PortSpec.Tuning tuning = new PortSpec.Tuning(0, 0, sharing ? PortSpec.Sharing.AUTO : PortSpec.Sharing.OFF);
        return new Command.OpenPort(
                new PortSpec(name, Device.vdev(device), OWN_MAC, frameBytes > 1500 ? MTU : 1500, true, tuning));
    }

    /** The order differs from that in which the entries were installed, and so lie in memory. */
    private byte[] pcap(int stream) {
        int length = frameBytes - CHECK_SEQUENCE_BYTES;
        ByteBuffer file = ByteBuffer.allocate(24 + frames * (16 + length));
        file.putInt(0xA1B2C3D4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65_535)
                .putInt(1);
        int[] installed = inLabels(stream);
        int[] order = inLabels(0);
        for (int i = 0; i < frames; i++) {
            int position = order[i % labels];
            int end = file.putLong(0).putInt(length).putInt(length).position() + length;
            file.put(OWN_MAC.toBytes())
                    .put(new MacAddress(OWN_MAC.bits() + 0x100).toBytes())
                    .putShort((short) Ethernet.MPLS);
            file.putInt(installed[position - FIRST_LABEL] << Label.SHIFT | Label.BOTTOM | 64)
                    .position(end);
        }
        return file.array();
    }
}
