package io.espalier.rsvp.codec.route;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * A subobject of an ERO or SERO (RFC 3209 §4.3.3).
 *
 * <pre>
 * | L (1) | Type (7) | Length (8) | contents |
 * </pre>
 */
public sealed interface ExplicitHop extends Encodable {
    /** Whether other routers may stand between the hop before and this one. */
    boolean loose();

    static Prefix strict(IpAddress address) {
        return new Prefix(IpPrefix.host(address), false);
    }

    static Prefix loose(IpAddress address) {
        return new Prefix(IpPrefix.host(address), true);
    }

    static ExplicitHop read(WireReader route) throws MalformedMessageException {
        WireReader in = Subobjects.next(route);
        int first = in.u8();
        int length = in.u8();
        boolean loose = (first & 0x80) != 0;
        int type = first & 0x7F;
        ExplicitHop hop = switch (type) {
            case Subobjects.IPV4_PREFIX, Subobjects.IPV6_PREFIX -> {
                IpPrefix prefix = in.prefix(Subobjects.familyOf(type));
                in.skip(1);
                yield new Prefix(prefix, loose);
            }
            case Subobjects.LABEL ->
                length == Subobjects.LABEL_LENGTH && !loose
                        ? new Label((in.u8() & 0x80) != 0, in.u8(), in.word())
                        : new Unknown(type, loose, in.rest());
            case Subobjects.UNNUMBERED -> new Unnumbered(UnnumberedInterface.read(in.skip(2)), loose);
            case Subobjects.AUTONOMOUS_SYSTEM -> new AutonomousSystem(in.u16(), loose);
            default -> new Unknown(type, loose, in.rest());
        };
        return in.finish(hop);
    }

    /**
     * The routers that have an address in a prefix; most often one address.
     *
     * <pre>
     * | Address (32 or 128) | Prefix Length (8) | reserved (8) |      types 1 and 2
     * </pre>
     */
    record Prefix(IpPrefix prefix, boolean loose) implements ExplicitHop {
        public IpAddress address() {
            return prefix.address();
        }

        @Override
        public int length() {
            return 4 + address().family().bytes();
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.typeOf(address()), this);
            address().write(out);
            out.put((byte) prefix.length()).put((byte) 0);
        }

        @Override
        public String toString() {
            return (loose ? "loose " : "") + (prefix.isHost() ? address() : prefix);
        }
    }

    /**
     * The label to use on the link of the hop before (RFC 3473 §5.1.1).
     *
     * <pre>
     * | U (1) | reserved (7) | C-Type (8) | Label (32) |      type 3
     * </pre>
     */
    record Label(boolean upstream, int cType, int value) implements ExplicitHop {
        public Label {
            Fields.requireUnsigned("a label's C-Type", cType, 8);
        }

        @Override
        public boolean loose() {
            return false;
        }

        @Override
        public int length() {
            return Subobjects.LABEL_LENGTH;
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.LABEL, this);
            out.put((byte) (upstream ? 0x80 : 0)).put((byte) cType).putInt(value);
        }
    }

    /**
     * An unnumbered link (RFC 3477 §4).
     *
     * <pre>
     * | reserved (16) | Router ID (32) | Interface ID (32) |      type 4
     * </pre>
     */
    record Unnumbered(UnnumberedInterface link, boolean loose) implements ExplicitHop {
        @Override
        public int length() {
            return 4 + link.length();
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.UNNUMBERED, this).putShort((short) 0);
            link.writeTo(out);
        }
    }

    /**
     * The routers of an autonomous system.
     *
     * <pre>
     * | AS number (16) |      type 32
     * </pre>
     */
    record AutonomousSystem(int number, boolean loose) implements ExplicitHop {
        public AutonomousSystem {
            Fields.requireUnsigned("an AS number", number, 16);
        }

        @Override
        public int length() {
            return 4;
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.AUTONOMOUS_SYSTEM, this).putShort((short) number);
        }
    }

    /** A subobject that is kept as it came. It is an error only for the router that must act on it (§4.3.6). */
    record Unknown(int type, boolean loose, Octets contents) implements ExplicitHop {
        public Unknown {
            Fields.requireUnsigned("a subobject's type", type, 7);
            Subobjects.requireLength(Subobjects.HEADER_LENGTH + contents.length());
        }

        @Override
        public int length() {
            return Subobjects.HEADER_LENGTH + contents.length();
        }

        @Override
        public void writeTo(ByteBuffer out) {
            contents.writeTo(Subobjects.writeHeader(out, type, this));
        }
    }
}
