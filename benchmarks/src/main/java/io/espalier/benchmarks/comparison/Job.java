package io.espalier.benchmarks.comparison;

import io.espalier.address.IpAddress;
import io.espalier.benchmarks.traffic.stream.FrameWriter;
import io.espalier.benchmarks.traffic.stream.Pcap;
import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.shm.command.MacAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What every contender does: swap the label of each frame from port 0, and send a copy on each other port.
 *
 * @param devices DPDK's arguments for each port
 */
public record Job(List<String> devices, int core) {
    public static final int FIRST_LABEL = 1000;
    public static final int LABELS = 1024;

    private static final long OWN_MACS = 0x0200_0000_0100L;
    private static final long NEIGHBOUR_MACS = 0x0200_0000_0200L;

    /** A capture that repeats without end, and null ports. */
    static Job looping(Path capture, int fanOut, int core) {
        Stream<String> sinks = IntStream.rangeClosed(1, fanOut).mapToObj(port -> "net_null" + port + ",no-rx=1");
        return new Job(
                Stream.concat(Stream.of("net_pcap0,infinite_rx=1,rx_pcap=" + capture), sinks)
                        .toList(),
                core);
    }

    /** Writes one frame for each label. */
    public static void writeCapture(Path file, int frameBytes) throws IOException {
        Streams streams = new Streams(
                LABELS,
                ownMac(0),
                0,
                List.of(FIRST_LABEL),
                IpAddress.parse("198.18.0.1"),
                IpAddress.parse("232.1.0.0"),
                9);
        try (FrameWriter frames = new FrameWriter(streams, frameBytes, neighbourMac(0))) {
            Pcap.write(file, frames, LABELS, 1e6);
        }
    }

    static IntStream inLabels() {
        return IntStream.range(FIRST_LABEL, FIRST_LABEL + LABELS);
    }

    static int outLabel(int inLabel, int port) {
        return inLabel + port;
    }

    static MacAddress ownMac(int port) {
        return new MacAddress(OWN_MACS + port);
    }

    static MacAddress neighbourMac(int port) {
        return new MacAddress(NEIGHBOUR_MACS + port);
    }

    IntStream outPorts() {
        return IntStream.range(1, devices.size());
    }
}
