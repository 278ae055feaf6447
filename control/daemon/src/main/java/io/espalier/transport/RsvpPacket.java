package io.espalier.transport;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * An IPv4 or IPv6 packet of protocol 46. The kernel checks the IPv4 header's checksum, and fills in its identification.
 *
 * @param routerAlert whether it has the option of RFC 2113 or RFC 2711
 */
record RsvpPacket(IpAddress source, IpAddress destination, int ttl, boolean routerAlert, ByteBuffer payload) {
    static final int PROTOCOL = 46;

    private static final int NETWORK_CONTROL = 0xC0;
    private static final int IPV4_HEADER_BYTES = 20;
    private static final int IPV4_CHECKSUM_OFFSET = 10;
    private static final int IPV6_HEADER_BYTES = 40;
    private static final int IPV4_END_OF_OPTIONS = 0;
    private static final int IPV4_NO_OPERATION = 1;
    private static final int IPV4_ROUTER_ALERT = 0x94;
    private static final int IPV6_HOP_BY_HOP = 0;
    private static final int IPV6_PAD = 0;
    private static final int IPV6_ROUTER_ALERT = 5;
    private static final byte[] IPV4_ALERT = {(byte) IPV4_ROUTER_ALERT, 4, 0, 0};
    // A hop-by-hop header: Router Alert with RSVP's value, then two bytes of padding.
    private static final byte[] IPV6_ALERT = {PROTOCOL, 0, IPV6_ROUTER_ALERT, 2, 0, 1, 1, 0};

    /** The packet in the buffer, whose payload it shares; empty if its header is cut short. */
    static Optional<RsvpPacket> decode(ByteBuffer bytes) {
        if (bytes.limit() < IPV4_HEADER_BYTES) {
            return Optional.empty();
        }
        return u8(bytes, 0) >> 4 == 4 ? decodeIpv4(bytes) : decodeIpv6(bytes);
    }

    byte[] encode() {
        boolean ipv4 = destination.isIpv4();
        byte[] option = !routerAlert ? new byte[0] : ipv4 ? IPV4_ALERT : IPV6_ALERT;
        int afterHeader = option.length + payload.remaining();
        ByteBuffer bytes = ByteBuffer.allocate((ipv4 ? IPV4_HEADER_BYTES : IPV6_HEADER_BYTES) + afterHeader);
        if (ipv4) {
            bytes.put((byte) (0x40 | (IPV4_HEADER_BYTES + option.length) / 4)).put((byte) NETWORK_CONTROL);
            bytes.putShort((short) bytes.capacity())
                    .putInt(0)
                    .put((byte) ttl)
                    .put((byte) PROTOCOL)
                    .putShort((short) 0);
        } else {
            bytes.putInt(6 << 28 | NETWORK_CONTROL << 20).putShort((short) afterHeader);
            bytes.put((byte) (routerAlert ? IPV6_HOP_BY_HOP : PROTOCOL)).put((byte) ttl);
        }
        source.write(bytes);
        destination.write(bytes);
        bytes.put(option);
        if (ipv4) {
            bytes.putShort(IPV4_CHECKSUM_OFFSET, checksum(bytes));
        }
        return bytes.put(payload.duplicate()).array();
    }

    /** RFC 1071, over what has been put in the buffer. */
    private static short checksum(ByteBuffer header) {
        int sum = 0;
        for (int at = 0; at < header.position(); at += Short.BYTES) {
            sum += header.getChar(at);
        }
        sum = (sum & 0xFFFF) + (sum >>> Short.SIZE);
        return (short) ~(sum + (sum >>> Short.SIZE));
    }

    RsvpPacket oneHopLater() {
        return new RsvpPacket(source, destination, ttl - 1, routerAlert, payload);
    }

    private static Optional<RsvpPacket> decodeIpv4(ByteBuffer bytes) {
        int end = (u8(bytes, 0) & 0xF) * 4;
        if (end < IPV4_HEADER_BYTES || end > bytes.limit()) {
            return Optional.empty();
        }
        boolean alert = false;
        for (int at = IPV4_HEADER_BYTES; at + 1 < end && u8(bytes, at) != IPV4_END_OF_OPTIONS; ) {
            alert |= u8(bytes, at) == IPV4_ROUTER_ALERT;
            at += u8(bytes, at) == IPV4_NO_OPERATION ? 1 : Math.max(2, u8(bytes, at + 1));
        }
        return Optional.of(packet(bytes, IpFamily.IPV4, 12, u8(bytes, 8), alert, end));
    }

    private static Optional<RsvpPacket> decodeIpv6(ByteBuffer bytes) {
        boolean hasOptions = u8(bytes, 6) == IPV6_HOP_BY_HOP;
        if (bytes.limit() < IPV6_HEADER_BYTES + (hasOptions ? 2 : 0)) {
            return Optional.empty();
        }
        int end = IPV6_HEADER_BYTES + (hasOptions ? (u8(bytes, IPV6_HEADER_BYTES + 1) + 1) * 8 : 0);
        if (end > bytes.limit()) {
            return Optional.empty();
        }
        boolean alert = false;
        for (int at = IPV6_HEADER_BYTES + 2; at + 1 < end; ) {
            alert |= u8(bytes, at) == IPV6_ROUTER_ALERT;
            at += u8(bytes, at) == IPV6_PAD ? 1 : 2 + u8(bytes, at + 1);
        }
        return Optional.of(packet(bytes, IpFamily.IPV6, 8, u8(bytes, 7), alert, end));
    }

    private static RsvpPacket packet(
            ByteBuffer bytes, IpFamily family, int addressesAt, int ttl, boolean alert, int payloadAt) {
        ByteBuffer addresses = bytes.slice(addressesAt, 2 * family.bytes());
        return new RsvpPacket(
                IpAddress.read(family, addresses),
                IpAddress.read(family, addresses),
                ttl,
                alert,
                bytes.slice(payloadAt, bytes.limit() - payloadAt));
    }

    private static int u8(ByteBuffer bytes, int at) {
        return bytes.get(at) & 0xFF;
    }
}
