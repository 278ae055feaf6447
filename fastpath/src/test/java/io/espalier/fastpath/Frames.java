package io.espalier.fastpath;

import static io.espalier.fastpath.Frames.isV4;

import io.espalier.shm.command.MacAddress;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;

/** Builds frames byte by byte, with none of the fast path's own code. */
final class Frames {
    static final MacAddress ROUTER = MacAddress.parse("02:00:00:00:00:01");
    static final MacAddress PEER = MacAddress.parse("02:00:00:00:00:02");
    static final int IPV4 = 0x0800;
    static final int IPV6 = 0x86DD;
    static final int MPLS = 0x8847;
    static final int UDP = 17;

    private Frames() {}

    static byte[] join(byte[]... parts) {
        ByteBuffer all = ByteBuffer.allocate(
                Stream.of(parts).mapToInt(part -> part.length).sum());
        Stream.of(parts).forEach(all::put);
        return all.array();
    }

    static byte[] from(byte[] bytes, int start) {
        return Arrays.copyOfRange(bytes, start, bytes.length);
    }

    static byte[] ethernet(MacAddress to, MacAddress from, int type, byte[] payload) {
        return join(to.toBytes(), from.toBytes(), new byte[] {(byte) (type >> 8), (byte) type}, payload);
    }

    static byte[] tagged(byte[] frame, int vlan, int priority) {
        return join(Arrays.copyOf(frame, 12), word(0x8100 << 16 | priority << 13 | vlan), from(frame, 12));
    }

    static byte[] word(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }

    static byte[] label(int label, int trafficClass, boolean bottom, int ttl) {
        return word(label << 12 | trafficClass << 9 | (bottom ? 0x100 : 0) | ttl);
    }

    static byte[] stack(int ttl, byte[] payload, int... labels) {
        byte[] packet = payload;
        for (int i = labels.length - 1; i >= 0; i--) {
            packet = join(label(labels[i], 0, i == labels.length - 1, ttl), packet);
        }
        return packet;
    }

    /** A frame for the router, whose labels have a TTL of 64. */
    static byte[] arriving(byte[] payload, int... labels) {
        return ethernet(ROUTER, PEER, MPLS, stack(64, payload, labels));
    }

    /** The same frame one hop later. */
    static byte[] leaving(byte[] payload, int... labels) {
        return ethernet(PEER, ROUTER, MPLS, stack(63, payload, labels));
    }

    static byte[] noise(int length, long seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    static byte[] udp(int port, byte[] data) {
        return join(word(50_000 << 16 | port), word((8 + data.length) << 16), data);
    }

    /** IPv4 or IPv6, as the addresses are. */
    static byte[] ip(String source, String destination, int ttl, int protocol, byte[] payload) {
        byte[] addresses =
                join(address(source).getAddress(), address(destination).getAddress());
        return addresses.length == 8
                ? withTtl(
                        join(
                                word(0x4500 << 16 | 20 + payload.length),
                                word(0),
                                word(protocol << 16),
                                addresses,
                                payload),
                        ttl)
                : join(word(0x6000_0000), word(payload.length << 16 | protocol << 8 | ttl), addresses, payload);
    }

    static byte[] multicast(String group, int ttl, byte[] data) {
        return ip(group.contains(":") ? "2001:db8::10" : "192.0.2.10", group, ttl, UDP, udp(5000, data));
    }

    static byte[] toGroup(byte[] ip, MacAddress from) {
        ByteBuffer fields = ByteBuffer.wrap(ip);
        long mac = isV4(ip)
                ? 0x0100_5E00_0000L | fields.getInt(16) & 0x7F_FFFF
                : 0x3333_0000_0000L | fields.getInt(36) & 0xFFFF_FFFFL;
        return ethernet(new MacAddress(mac), from, typeOf(ip), ip);
    }

    static boolean isV4(byte[] ip) {
        return (ip[0] & 0xF0) == 0x40;
    }

    static int typeOf(byte[] ip) {
        return isV4(ip) ? IPV4 : IPV6;
    }

    /** An IPv4 header gets its checksum worked out afresh. */
    static byte[] withTtl(byte[] ip, int ttl) {
        ByteBuffer copy = ByteBuffer.wrap(ip.clone());
        if (!isV4(ip)) {
            return copy.put(7, (byte) ttl).array();
        }
        copy.put(8, (byte) ttl).putShort(10, (short) 0);
        return copy.putShort(10, (short) ~sum(Arrays.copyOf(copy.array(), (ip[0] & 15) * 4)))
                .array();
    }

    static int sum(byte[] bytes) {
        int sum = 0;
        for (int i = 0; i < bytes.length; i++) {
            sum += (bytes[i] & 0xFF) << (i % 2 == 0 ? 8 : 0);
            sum = (sum & 0xFFFF) + (sum >> 16);
        }
        return sum;
    }

    static InetAddress address(String literal) {
        try {
            return InetAddress.getByName(literal);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** A BFD control packet in the state with this code, at 50 ms times 3, from 10.0.1.2 with the discriminator 7. */
    static byte[] bfdPacket(int state, int yourDiscriminator, int ttl) {
        byte[] packet = join(
                word(1 << 29 | state << 22 | 3 << 8 | 24),
                word(7),
                word(yourDiscriminator),
                word(50_000),
                word(50_000),
                word(0));
        return ethernet(ROUTER, PEER, IPV4, ip("10.0.1.2", "10.0.1.1", ttl, UDP, udp(3784, packet)));
    }
}
