package io.espalier.rsvp.engine.drafts.treeero;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import java.nio.ByteBuffer;

/**
 * A subobject of a TERO or a TRRO (§3.7.1.4 and §3.7.2.2). By the sizes in §5, the IPv4 form takes eight bytes.
 *
 * <pre>
 * | L (1) | Type (7) | Length (8) | Distance (8) | T (1) | Sequence or Flags (7) | then, by type:
 *     1: IPv4 Address (32)      2: Router ID (32), Interface ID (32)      3: IPv6 Address (128)
 * </pre>
 *
 * @param hop one address, or an unnumbered link
 * @param terminates whether the router is a leaf
 * @param sequence in a TRRO, the flags, which this router leaves clear
 */
public record TreeHop(ExplicitHop hop, int distance, boolean terminates, int sequence) implements Encodable {
    static final int FARTHEST = 0xFF;
    static final int SEQUENCES = 0x80;

    private static final int HEADER_LENGTH = 4;
    private static final int TOP_BIT = 0x80;
    private static final int IPV4 = 1;
    private static final int UNNUMBERED = 2;
    private static final int IPV6 = 3;

    static TreeHop read(WireReader route) throws MalformedMessageException {
        WireReader in = route.part(route.peekWord() >>> Short.SIZE & 0xFF, DecodeError.BAD_SUBOBJECT_LENGTH);
        int first = in.u8();
        int distance = in.skip(1).u8();
        int last = in.u8();
        boolean loose = (first & TOP_BIT) != 0;
        ExplicitHop hop = switch (first & ~TOP_BIT) {
            case IPV4 -> new ExplicitHop.Prefix(IpPrefix.host(in.address(IpFamily.IPV4)), loose);
            case IPV6 -> new ExplicitHop.Prefix(IpPrefix.host(in.address(IpFamily.IPV6)), loose);
            case UNNUMBERED -> new ExplicitHop.Unnumbered(UnnumberedInterface.read(in), loose);
            default -> throw new InvalidMessageException("a hop of an unknown type");
        };
        return in.finish(new TreeHop(hop, distance, (last & TOP_BIT) != 0, last & ~TOP_BIT));
    }

    static IpAddress addressOf(ExplicitHop hop) {
        return hop instanceof ExplicitHop.Unnumbered named
                ? named.link().routerId()
                : ((ExplicitHop.Prefix) hop).address();
    }

    public IpAddress address() {
        return addressOf(hop);
    }

    @Override
    public int length() {
        return HEADER_LENGTH
                + (hop instanceof ExplicitHop.Unnumbered named
                        ? named.link().length()
                        : address().family().bytes());
    }

    @Override
    public void writeTo(ByteBuffer out) {
        int type =
                hop instanceof ExplicitHop.Unnumbered ? UNNUMBERED : address().isIpv4() ? IPV4 : IPV6;
        out.put((byte) (hop.loose() ? type | TOP_BIT : type)).put((byte) length());
        out.put((byte) distance).put((byte) (terminates ? sequence | TOP_BIT : sequence));
        if (hop instanceof ExplicitHop.Unnumbered named) {
            named.link().writeTo(out);
        } else {
            address().write(out);
        }
    }
}
