package io.espalier.benchmarks.traffic.stream;

import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Checksums;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.frame.Label;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the stamp of a test frame, whatever tags and labels routers have put on or taken off. It reads no further than the frame's end. */
public final class FrameReader {
    /** What {@link #findStamp} returns for a frame that is no test frame. */
    public static final long OTHER = 0;

    /** What {@link #findStamp} returns for a test frame that is cut short or has a wrong checksum. */
    public static final long DAMAGED = -1;

    private final int udpPort;
    private long firstLabel;
    private int labelCount;

    public FrameReader(int udpPort) {
        this.udpPort = udpPort;
    }

    /** The address of the stamp, or {@link #OTHER}, or {@link #DAMAGED}. */
    public long findStamp(long frame, int length) {
        long end = frame + length;
        long type = typeField(frame, end);
        labelCount = 0;
        if (type == OTHER || Bytes.u16(type) != Ethernet.MPLS) {
            return behindType(type, end);
        }
        firstLabel = type + 2;
        long at = firstLabel;
        do {
            if (at + Label.BYTES > end) {
                return OTHER;
            }
            at += Label.BYTES;
            labelCount++;
        } while (!Label.isBottom(Bytes.u32(at - Label.BYTES)));
        long stamp = inPacket(at, end);
        // Nothing in a label says whether IP or a whole frame follows.
        return stamp != OTHER ? stamp : behindType(typeField(at, end), end);
    }

    /** The labels of the test frame just found, outermost first. */
    public List<Integer> labels() {
        return IntStream.range(0, labelCount)
                .mapToObj(i -> Label.value(Bytes.u32(firstLabel + (long) i * Label.BYTES)))
                .toList();
    }

    private static long typeField(long frame, long end) {
        long at = frame + Ethernet.HEADER - 2;
        while (at + 2 <= end && Bytes.u16(at) == Ethernet.VLAN) {
            at += Ethernet.TAG;
        }
        return at + 2 <= end ? at : OTHER;
    }

    private long behindType(long type, long end) {
        return type != OTHER && (Bytes.u16(type) == Ethernet.IPV4 || Bytes.u16(type) == Ethernet.IPV6)
                ? inPacket(type + 2, end)
                : OTHER;
    }

    private long inPacket(long ip, long end) {
        if (ip >= end || (Bytes.u8(ip) != 0x45 && Bytes.u8(ip) >>> 4 != 6)) {
            return OTHER;
        }
        boolean ipv4 = Ip.isV4(ip);
        long udp = ip + (ipv4 ? 20 : 40);
        long stamp = udp + Streams.UDP_HEADER;
        if (stamp + Stamp.BYTES > end
                || Bytes.u8(ip + (ipv4 ? 9 : 6)) != Sums.UDP
                || Bytes.u16(udp + 2) != udpPort
                || !Stamp.isAt(stamp)) {
            return OTHER;
        }
        int udpLength = Bytes.u16(udp + 4);
        boolean whole = Ip.length(ip, (int) (end - ip)) == udp - ip + udpLength
                && Checksums.headerIsRight(ip)
                && Sums.ofUdp(ip, udp, udpLength) == 0xFFFF;
        return whole ? stamp : DAMAGED;
    }
}
