package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A UDP datagram with its IP header. Linux sees no request, and no socket option gives a reply its Router Alert. */
record UdpPacket(IpAddress source, int sourcePort, IpAddress destination, int destinationPort, ByteBuffer payload) {
    private static final int UDP = 17;
    private static final int UDP_HEADER = 8;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int HOP_BY_HOP = 0;
    private static final int FRAGMENT_BITS = 0x3FFF;
    private static final byte[] IPV4_ALERT = {(byte) 0x94, 4, 0, 0};
    // A hop-by-hop header: Router Alert with the value of RFC 7506, then two bytes of padding.
    private static final byte[] IPV6_ALERT = {UDP, 0, 5, 2, 0, 69, 1, 0};

    /** What the headers of a request take. */
    static int overhead(IpFamily family) {
        return UDP_HEADER
                + (family == IpFamily.IPV4 ? IPV4_HEADER + IPV4_ALERT.length : IPV6_HEADER + IPV6_ALERT.length);
    }

    /** Empty unless it is a whole datagram with the right checksum. */
    static Optional<UdpPacket> decode(ByteBuffer ip) {
        try {
            IpFamily family = ip.get(0) >> 4 == 4 ? IpFamily.IPV4 : IpFamily.IPV6;
            int start = udpOffset(ip, family);
            ByteBuffer addresses = ip.slice(family == IpFamily.IPV4 ? 12 : 8, 2 * family.bytes());
            ByteBuffer udp = ip.slice(start, ip.getChar(start + 4));
            if (udp.getChar(6) != 0 && checksum(addresses, udp) != 0) {
                return Optional.empty();
            }
            return Optional.of(new UdpPacket(
                    IpAddress.read(family, addresses),
                    udp.getChar(0),
                    IpAddress.read(family, addresses),
                    udp.getChar(2),
                    udp.slice(UDP_HEADER, udp.limit() - UDP_HEADER)));
        } catch (IndexOutOfBoundsException | BufferUnderflowException cutShort) {
            return Optional.empty();
        }
    }

    byte[] encode(int ttl, int tos, boolean routerAlert) {
        boolean ipv4 = source.isIpv4();
        byte[] option = !routerAlert ? new byte[0] : ipv4 ? IPV4_ALERT : IPV6_ALERT;
        int start = (ipv4 ? IPV4_HEADER : IPV6_HEADER) + option.length;
        int length = UDP_HEADER + payload.remaining();
        ByteBuffer to = ByteBuffer.allocate(start + length);
        if (ipv4) {
            to.put((byte) (0x40 | start / 4)).put((byte) tos).putChar((char) to.capacity());
            to.putInt(0).put((byte) ttl).put((byte) UDP).putChar((char) 0);
        } else {
            to.putInt(6 << 28 | tos << 20).putChar((char) (option.length + length));
            to.put((byte) (routerAlert ? HOP_BY_HOP : UDP)).put((byte) ttl);
        }
        ByteBuffer addresses = to.slice(to.position(), 2 * source.family().bytes());
        source.write(to);
        destination.write(to);
        to.put(option).putChar((char) sourcePort).putChar((char) destinationPort);
        to.putChar((char) length).putChar((char) 0).put(payload.duplicate());
        char checksum = checksum(addresses, to.slice(start, length));
        // RFC 768: zero would mean that there is no checksum.
        to.putChar(start + 6, checksum == 0 ? 0xFFFF : checksum);
        return (ipv4 ? to.putChar(10, complement(sum(to.slice(0, start)))) : to).array();
    }

    /** Negative if there is no UDP header. */
    private static int udpOffset(ByteBuffer ip, IpFamily family) {
        if (family == IpFamily.IPV4) {
            return ip.get(9) == UDP && (ip.getChar(6) & FRAGMENT_BITS) == 0 ? (ip.get(0) & 0xF) * 4 : -1;
        }
        if (ip.get(6) == HOP_BY_HOP && ip.get(IPV6_HEADER) == UDP) {
            return IPV6_HEADER + ((ip.get(IPV6_HEADER + 1) & 0xFF) + 1) * 8;
        }
        return ip.get(6) == UDP ? IPV6_HEADER : -1;
    }

    private static char checksum(ByteBuffer addresses, ByteBuffer udp) {
        return complement(sum(addresses) + UDP + udp.limit() + sum(udp));
    }

    private static long sum(ByteBuffer bytes) {
        long sum = 0;
        for (int i = 0; i < bytes.limit(); i++) {
            sum += (bytes.get(i) & 0xFFL) << (i % 2 == 0 ? Byte.SIZE : 0);
        }
        return sum;
    }

    private static char complement(long sum) {
        return (char) ~((sum - 1) % 0xFFFF + 1);
    }
}
