package io.espalier.benchmarks.traffic.stream;

import static org.agrona.UnsafeApi.copyMemory;

import io.espalier.bindings.linux.Pages;
import io.espalier.fastpath.frame.Bytes;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import io.espalier.fastpath.frame.Label;
import io.espalier.shm.command.MacAddress;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes the frames of some streams, at one size, from headers that it has made beforehand. */
public final class FrameWriter implements AutoCloseable {
    private static final int TTL = 64;
    private static final int SOURCE_PORT = 49_184;
    private static final short DONT_FRAGMENT = 0x4000;

    private final Streams streams;
    private final int length;
    private final int headerBytes;

    /** One whole frame, and then each stream's headers. */
    private final Pages memory;

    /** The size is no less than {@link Streams#smallestFrame}. */
    public FrameWriter(Streams streams, int frameBytes, MacAddress from) {
        this.streams = streams;
        length = frameBytes - Streams.CHECK_SEQUENCE;
        headerBytes = streams.udpOffset() + Streams.UDP_HEADER;
        memory = Pages.of(length + (long) streams.count() * headerBytes);
        UnsafeBuffer frame = new UnsafeBuffer(memory.address(), length);
        for (int i = headerBytes; i < length; i++) {
            frame.putByte(i, (byte) i);
        }
        Stamp.write(memory.address() + headerBytes, 0, 0, 0);
        for (int stream = 0; stream < streams.count(); stream++) {
            frame.putBytes(0, headers(stream, from));
            finish(memory.address(), from);
            copyMemory(memory.address(), headersOf(stream), headerBytes);
        }
    }

    /** The bytes that {@link #write} writes. */
    public int length() {
        return length;
    }

    public void write(long to, int trial, long number, long nowNs) {
        copyMemory(memory.address(), to, length);
        if (streams.count() > 1) {
            copyMemory(headersOf((int) (number % streams.count())), to, headerBytes);
        }
        Stamp.write(to + headerBytes, trial, number, nowNs);
    }

    @Override
    public void close() {
        memory.close();
    }

    private long headersOf(int stream) {
        return memory.address() + length + (long) stream * headerBytes;
    }

    private byte[] headers(int stream, MacAddress from) {
        boolean ipv4 = streams.group().isIpv4();
        ByteBuffer to =
                ByteBuffer.allocate(headerBytes).put(streams.mac().toBytes()).put(from.toBytes());
        if (streams.vlan() != 0) {
            to.putShort((short) Ethernet.VLAN).putShort((short) streams.vlan());
        }
        int depth = streams.labels().size();
        to.putShort((short) (depth > 0 ? Ethernet.MPLS : ipv4 ? Ethernet.IPV4 : Ethernet.IPV6));
        for (int i = 0; i < depth; i++) {
            int label = streams.labels().get(i) + (i == 0 ? stream : 0);
            to.putInt(label << Label.SHIFT | (i == depth - 1 ? Label.BOTTOM : 0) | TTL);
        }
        short udpLength = (short) (length - streams.udpOffset());
        if (ipv4) {
            to.putInt(0x4500_0000 | (length - streams.ipOffset())).putInt(DONT_FRAGMENT);
            to.put((byte) TTL).put((byte) Sums.UDP).putShort((short) 0);
        } else {
            to.putInt(0x6000_0000).putShort(udpLength).put((byte) Sums.UDP).put((byte) TTL);
        }
        streams.source().write(to);
        streams.groupOf(stream).write(to);
        return to.putShort((short) SOURCE_PORT)
                .putShort((short) streams.udpPort())
                .putShort(udpLength)
                .array();
    }

    /** Fills in what depends on the rest: the checksums, and a group's Ethernet address. */
    private void finish(long frame, MacAddress from) {
        long ip = frame + streams.ipOffset();
        long udp = frame + streams.udpOffset();
        if (Ip.isV4(ip)) {
            Bytes.putU16(ip + 10, ~Sums.of(ip, (int) (udp - ip)));
        }
        int sum = Sums.ofUdp(ip, udp, length - streams.udpOffset());
        // RFC 768: zero would mean that there is no checksum.
        Bytes.putU16(udp + 6, sum == 0xFFFF ? sum : ~sum);
        if (streams.mac().equals(MacAddress.NONE)) {
            Ethernet.write(frame, Ip.groupMac(ip), Ethernet.wireOrder(from.bits()), Ethernet.type(frame));
        }
    }
}
