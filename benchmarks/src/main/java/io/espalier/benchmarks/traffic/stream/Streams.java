package io.espalier.benchmarks.traffic.stream;

import io.espalier.address.IpAddress;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Label;
import io.espalier.shm.command.MacAddress;
import java.util.List;

/**
 * UDP streams that take turns. Each has the next group and the next outermost label after the one before.
 *
 * @param mac where frames are addressed, or {@link MacAddress#NONE} for each group's own address
 * @param vlan zero for no tag
 * @param labels those of the first stream, outermost first
 * @param group that of the first stream
 */
public record Streams(
        int count, MacAddress mac, int vlan, List<Integer> labels, IpAddress source, IpAddress group, int udpPort) {
    /** A frame's size counts its check sequence, as in RFC 2544. No buffer or capture holds it. */
    public static final int CHECK_SEQUENCE = 4;

    static final int UDP_HEADER = 8;

    private static final int SMALLEST_ETHERNET = 64;

    public Streams {
        labels = List.copyOf(labels);
    }

    /** The size of the smallest frame that holds the headers and the stamp. */
    public int smallestFrame() {
        return Math.max(SMALLEST_ETHERNET, udpOffset() + UDP_HEADER + Stamp.BYTES + CHECK_SEQUENCE);
    }

    public IpAddress groupOf(int stream) {
        return group.isIpv4()
                ? IpAddress.ipv4((int) group.low() + stream)
                : IpAddress.ipv6(group.high(), group.low() + stream);
    }

    /** Such as "UDP over IPv4, under 1 label", since RFC 2544 §26.1 wants that beside every figure. */
    public String protocol() {
        return "UDP over " + (group.isIpv4() ? "IPv4" : "IPv6")
                + (labels.isEmpty() ? "" : ", under " + labels.size() + (labels.size() == 1 ? " label" : " labels"));
    }

    int ipOffset() {
        return Ethernet.HEADER + (vlan == 0 ? 0 : Ethernet.TAG) + labels.size() * Label.BYTES;
    }

    int udpOffset() {
        return ipOffset() + (group.isIpv4() ? 20 : 40);
    }
}
