package io.espalier.benchmarks.traffic.command;

import static io.espalier.benchmarks.traffic.command.Checks.inRange;
import static io.espalier.benchmarks.traffic.command.Checks.require;

import io.espalier.address.IpAddress;
import io.espalier.benchmarks.traffic.stream.Streams;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.shm.command.Limits;
import io.espalier.shm.command.MacAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the frames look like. */
final class StreamOptions {
    static final int LARGEST_FRAME = Limits.MAX_MTU + Ethernet.HEADER + Streams.CHECK_SEQUENCE;

    private static final int HIGHEST_LABEL = (1 << 20) - 1;
    private static final int MOST_LABELS = 16;
    private static final int HIGHEST_VLAN = 4094;

    @Option(names = "--labels", split = ",", paramLabel = "LABEL", description = "The label stack, outermost first.")
    private List<Integer> labels = new ArrayList<>();

    @Option(names = "--mac", paramLabel = "MAC", description = "The destination. Default without labels: the group's.")
    private MacAddress mac = MacAddress.NONE;

    @Option(names = "--vlan", paramLabel = "ID", description = "An 802.1Q tag.")
    private @Nullable Integer vlan;

    @Option(names = "--group", paramLabel = "ADDRESS", description = "The IP destination. Default: 232.1.1.1.")
    private IpAddress group = IpAddress.parse("232.1.1.1");

    @Option(names = "--source", paramLabel = "ADDRESS", description = "Default: 198.18.0.1 or 2001:2::1.")
    private @Nullable IpAddress source;

    @Mixin
    private FlowOptions flow;

    Streams streams() {
        // The defaults are of the ranges kept for benchmarks: RFC 2544 §C.2.2 and RFC 5180 §8.
        IpAddress from = source != null ? source : IpAddress.parse(group.isIpv4() ? "198.18.0.1" : "2001:2::1");
        require(
                from.family() == group.family(),
                "--source " + from + " and --group " + group + " differ in IP version");
        if (vlan != null) {
            inRange("--vlan", vlan, 1, HIGHEST_VLAN);
        }
        require(labels.size() <= MOST_LABELS, "--labels takes " + MOST_LABELS + " at most");
        labels.forEach(label -> inRange("--labels", label, 0, HIGHEST_LABEL));
        Streams streams =
                new Streams(flow.streams(), mac, vlan == null ? 0 : vlan, labels, from, group, flow.udpPort());
        int last = streams.count() - 1;
        require(
                labels.isEmpty() || labels.get(0) + last <= HIGHEST_LABEL,
                "the last stream's label would be past " + HIGHEST_LABEL + ": lower --labels or --streams");
        require(
                streams.groupOf(last).isMulticast() == group.isMulticast(),
                "the last stream's destination would be " + streams.groupOf(last) + ": lower --group or --streams");
        require(
                !mac.equals(MacAddress.NONE) || (labels.isEmpty() && group.isMulticast()),
                "labelled or unicast frames need --mac: give that of the router's port, from 'espalier show interfaces'");
        return streams;
    }

    /** The size that was given, or else the smallest. */
    static int frameBytes(Streams streams, @Nullable Integer size) {
        if (size == null) {
            return streams.smallestFrame();
        }
        require(
                size >= streams.smallestFrame() && size <= LARGEST_FRAME,
                "a frame of " + streams.protocol() + " has from " + streams.smallestFrame() + " to " + LARGEST_FRAME
                        + " bytes, not " + size);
        return size;
    }
}
