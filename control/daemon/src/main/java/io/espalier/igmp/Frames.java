package io.espalier.igmp;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.igmp.Message.Query;
import java.nio.ByteBuffer;

/** Lays out a query as an Ethernet frame, with a TTL of 1 and Router Alert. */
public final class Frames {
    private static final IpAddress ALL_SYSTEMS = IpAddress.parse("224.0.0.1");
    private static final IpAddress ALL_NODES = IpAddress.parse("ff02::1");
    private static final int IPV4_HEADERS = 24;
    private static final int IPV6_HEADERS = 48;
    private static final int NETWORK_CONTROL = 0xC0;
    private static final int SHORTEST_FRAME = 60;

    private Frames() {}

    /** RFC 4291 appendix A: the address that an interface with this MAC has by default. */
    public static IpAddress linkLocal(long mac) {
        long identifier = (mac >>> 24) << 40 | 0xFFFEL << 24 | (mac & 0xFF_FFFF);
        return IpAddress.ipv6(Wire.LINK_LOCAL.address().high(), identifier ^ (1L << 57));
    }

    public static byte[] of(Query query, long mac) {
        boolean ipv4 = query.from().isIpv4();
        IpAddress everyone = ipv4 ? ALL_SYSTEMS : ALL_NODES;
        IpAddress to = query.group().isUnspecified() ? everyone : query.group();
        ByteBuffer body = body(query);
        int pseudoHeader = ipv4 ? 0 : Wire.pseudoHeader(query.from(), to, body.limit());
        body.putShort(2, (short) ~Wire.sum(body, pseudoHeader));

        int length = (ipv4 ? IPV4_HEADERS : IPV6_HEADERS) + body.limit();
        ByteBuffer frame = ByteBuffer.allocate(Math.max(SHORTEST_FRAME, Wire.ETHERNET_HEADER + length));
        // RFC 1112 §6.4 and RFC 2464 §7.
        frame.putShort((short) (ipv4 ? 0x0100 : 0x3333));
        frame.putInt((int) (ipv4 ? 0x5E00_0000 | (to.low() & 0x7F_FFFF) : to.low()));
        frame.putShort((short) (mac >>> Integer.SIZE)).putInt((int) mac).putShort((short) (ipv4 ? 0x0800 : 0x86DD));
        if (ipv4) {
            frame.put((byte) 0x46).put((byte) NETWORK_CONTROL).putShort((short) length);
            frame.putInt(0x4000).put((byte) 1).put((byte) Wire.IGMP).putShort((short) 0);
            frame.put(query.from().toBytes()).put(to.toBytes()).putInt(0x9404_0000);
            frame.putShort(
                    Wire.ETHERNET_HEADER + 10, (short) ~Wire.sum(frame.slice(Wire.ETHERNET_HEADER, IPV4_HEADERS), 0));
        } else {
            frame.putInt(6 << 28 | NETWORK_CONTROL << 20).putShort((short) (Long.BYTES + body.limit()));
            frame.put((byte) Wire.HOP_BY_HOP).put((byte) 1);
            frame.put(query.from().toBytes()).put(to.toBytes());
            frame.put(new byte[] {Wire.ICMPV6, 0, Wire.ROUTER_ALERT_V6, 2, 0, 0, 1, 0});
        }
        return frame.put(body).array();
    }

    /** How many sources a query may name on a link. */
    static int roomForSources(IpFamily family, int mtu) {
        int headers = family == IpFamily.IPV4 ? IPV4_HEADERS : IPV6_HEADERS;
        return Math.max(1, (mtu - headers - fixedLength(family)) / family.bytes());
    }

    private static int fixedLength(IpFamily family) {
        return family == IpFamily.IPV4 ? 12 : 28;
    }

    /** The querier's response times are short enough to be written alike in every version. */
    private static ByteBuffer body(Query query) {
        IpFamily family = query.from().family();
        ByteBuffer body =
                ByteBuffer.allocate(fixedLength(family) + query.sources().size() * family.bytes());
        long responseMs = query.responseTime().toMillis();
        if (family == IpFamily.IPV4) {
            body.put((byte) Wire.IGMP_QUERY).put((byte) (responseMs / 100)).putShort((short) 0);
        } else {
            body.putInt(Wire.MLD_QUERY << 24).putShort((short) responseMs).putShort((short) 0);
        }
        query.group().write(body);
        if (query.version() == Version.V3) {
            body.put((byte) ((query.suppress() ? Wire.SUPPRESS : 0) | query.robustness()));
            body.put((byte) Wire.toCode(query.interval().toSeconds(), 4));
            body.putShort((short) query.sources().size());
            query.sources().forEach(source -> source.write(body));
        }
        return body.flip();
    }
}
