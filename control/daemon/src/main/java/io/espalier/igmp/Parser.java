package io.espalier.igmp;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.igmp.Message.Entry;
import io.espalier.igmp.Message.Kind;
import io.espalier.igmp.Message.Query;
import io.espalier.igmp.Message.Report;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads IGMP and MLD out of Ethernet frames, in time linear in their length. */
public final class Parser {
    private static final int IGMP_V1_REPORT = 0x12;
    private static final int IGMP_V2_REPORT = 0x16;
    private static final int IGMP_LEAVE = 0x17;
    private static final int IGMP_V3_REPORT = 0x22;
    private static final int MLD_V1_REPORT = 131;
    private static final int MLD_DONE = 132;
    private static final int MLD_V2_REPORT = 143;
    private static final int IPV4_HEADER = 20;
    private static final int FRAGMENT_BITS = 0x3FFF;
    private static final Kind[] KINDS = Kind.values();

    private Parser() {}

    /** The message in the buffer's remaining bytes; empty if it is of a type that a querier has no use for. */
    public static Optional<Message> parse(ByteBuffer frame) throws MalformedException {
        try {
            WireReader in = new WireReader(frame);
            return switch (in.skip(Wire.ETHERNET_HEADER - Short.BYTES).u16()) {
                case 0x0800 -> ipv4(in);
                case 0x86DD -> ipv6(in);
                default -> Optional.empty();
            };
        } catch (MalformedMessageException e) {
            throw new MalformedException("it is cut short");
        }
    }

    private static Optional<Message> ipv4(WireReader in) throws MalformedException, MalformedMessageException {
        ByteBuffer packet = in.peekRest();
        int first = in.u8();
        int headerLength = (first & 0xF) * Integer.BYTES;
        int length = in.skip(1).u16();
        int fragment = in.skip(2).u16() & FRAGMENT_BITS;
        if (in.skip(1).u8() != Wire.IGMP) {
            return Optional.empty();
        }
        IpAddress from = in.skip(2).address(IpFamily.IPV4);
        require(first >>> 4 == 4 && headerLength >= IPV4_HEADER && fragment == 0, "the IP header is wrong");
        require(headerLength <= length && length <= packet.limit(), "the IP length is wrong");
        require(Wire.sum(packet.slice(0, headerLength), 0) == Wire.ALL_ONES, "the IP checksum is wrong");
        // Only that keeps out what was routed here from afar.
        require(in.address(IpFamily.IPV4).isMulticast() && !from.isMulticast(), "it is not from a host to a group");
        ByteBuffer body = packet.slice(headerLength, length - headerLength);
        require(Wire.sum(body, 0) == Wire.ALL_ONES, "the checksum is wrong");
        return igmp(from, new WireReader(body));
    }

    private static Optional<Message> igmp(IpAddress from, WireReader in)
            throws MalformedException, MalformedMessageException {
        int type = in.u8();
        int code = in.u8();
        in.skip(2);
        return switch (type) {
            case Wire.IGMP_QUERY -> Optional.of(query(from, code, in));
            case IGMP_V1_REPORT -> older(from, Version.V1, Kind.IS_EXCLUDE, in);
            case IGMP_V2_REPORT -> older(from, Version.V2, Kind.IS_EXCLUDE, in);
            case IGMP_LEAVE -> older(from, Version.V2, Kind.TO_INCLUDE, in);
            case IGMP_V3_REPORT -> report(from, in);
            default -> Optional.empty();
        };
    }

    private static Optional<Message> ipv6(WireReader in) throws MalformedException, MalformedMessageException {
        int version = in.u8() >>> 4;
        int length = in.skip(3).u16();
        int next = in.u8();
        int hopLimit = in.u8();
        IpAddress from = in.address(IpFamily.IPV6);
        IpAddress to = in.address(IpFamily.IPV6);
        require(version == 6 && length <= in.remaining(), "the IP header is wrong");
        WireReader payload = new WireReader(in.peekRest().limit(length));
        if (next != Wire.HOP_BY_HOP || payload.u8() != Wire.ICMPV6) {
            return Optional.empty();
        }
        int optionsLength = payload.u8() * Long.BYTES + 6;
        ByteBuffer options = payload.peekRest();
        ByteBuffer body = payload.skip(optionsLength).peekRest();
        int type = payload.u8();
        // RFC 3810 §5.2.13: a host that has no address yet reports for the sake of switches, and routers pass over it.
        if ((type != MLD_V2_REPORT && (type < Wire.MLD_QUERY || type > MLD_DONE)) || from.isUnspecified()) {
            return Optional.empty();
        }
        // RFC 3810 §7.4 and §7.6.
        require(hopLimit == 1 && Wire.LINK_LOCAL.contains(from), "it is not from this link");
        require(hasRouterAlert(new WireReader(options.limit(optionsLength))), "it has no Router Alert");
        require(Wire.sum(body, Wire.pseudoHeader(from, to, body.limit())) == Wire.ALL_ONES, "the checksum is wrong");
        return mld(from, type, payload.skip(3));
    }

    private static boolean hasRouterAlert(WireReader options) throws MalformedMessageException {
        while (options.remaining() > 0) {
            int type = options.u8();
            if (type == Wire.ROUTER_ALERT_V6) {
                return true;
            }
            options.skip(type == 0 ? 0 : options.u8());
        }
        return false;
    }

    private static Optional<Message> mld(IpAddress from, int type, WireReader in)
            throws MalformedException, MalformedMessageException {
        if (type == MLD_V2_REPORT) {
            return report(from, in);
        }
        int code = in.u16();
        in.skip(2);
        return type == Wire.MLD_QUERY
                ? Optional.of(query(from, code, in))
                : older(from, Version.V2, type == MLD_V1_REPORT ? Kind.IS_EXCLUDE : Kind.TO_INCLUDE, in);
    }

    /** RFC 3376 §7.1 and RFC 3810 §8.1: its length tells its version. */
    private static Query query(IpAddress from, int code, WireReader in)
            throws MalformedException, MalformedMessageException {
        IpAddress group = in.address(from.family());
        require(group.isUnspecified() || group.isMulticast(), "the group is not multicast");
        Duration unit = Duration.ofMillis(from.isIpv4() ? 100 : 1);
        if (in.remaining() == 0) {
            Version version = from.isIpv4() && code == 0 ? Version.V1 : Version.V2;
            return new Query(from, version, group, List.of(), unit.multipliedBy(code), false, 0, Duration.ZERO);
        }
        int flags = in.u8();
        Duration interval = Duration.ofSeconds(Wire.fromCode(in.u8(), 4));
        return new Query(
                from,
                Version.V3,
                group,
                sources(in.u16(), from.family(), in),
                unit.multipliedBy(Wire.fromCode(code, from.isIpv4() ? 4 : 12)),
                (flags & Wire.SUPPRESS) != 0,
                flags & Wire.ROBUSTNESS_MASK,
                interval);
    }

    private static Optional<Message> older(IpAddress from, Version version, Kind kind, WireReader in)
            throws MalformedException, MalformedMessageException {
        return Optional.of(new Report(from, version, List.of(new Entry(kind, group(from.family(), in), List.of()))));
    }

    private static Optional<Message> report(IpAddress from, WireReader in)
            throws MalformedException, MalformedMessageException {
        List<Entry> entries = new ArrayList<>();
        for (int left = in.skip(2).u16(); left > 0; left--) {
            int type = in.u8();
            int extraWords = in.u8();
            int count = in.u16();
            IpAddress group = group(from.family(), in);
            List<IpAddress> sources = sources(count, from.family(), in);
            in.skip(extraWords * Integer.BYTES);
            // RFC 3376 §4.2.12: a record of an unknown type is passed over.
            if (type >= 1 && type <= KINDS.length) {
                entries.add(new Entry(KINDS[type - 1], group, sources));
            }
        }
        return Optional.of(new Report(from, Version.V3, entries));
    }

    private static IpAddress group(IpFamily family, WireReader in)
            throws MalformedException, MalformedMessageException {
        IpAddress group = in.address(family);
        require(group.isMulticast(), "the group is not multicast");
        return group;
    }

    private static List<IpAddress> sources(int count, IpFamily family, WireReader in)
            throws MalformedException, MalformedMessageException {
        List<IpAddress> sources = new ArrayList<>();
        while (sources.size() < count) {
            IpAddress source = in.address(family);
            require(!source.isMulticast(), "a source is multicast");
            sources.add(source);
        }
        return sources;
    }

    private static void require(boolean condition, String otherwise) throws MalformedException {
        if (!condition) {
            throw new MalformedException(otherwise);
        }
    }
}
