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
 * A subobject of an RRO or SRRO (RFC 3209 §4.4.1).
 *
 * <pre>
 * | Type (8) | Length (8) | contents |
 * </pre>
 */
public sealed interface RecordedHop extends Encodable {
    static Address address(IpAddress address) {
        return new Address(IpPrefix.host(address), 0);
    }

    /** An MPLS label that means the same on every interface of its router. */
    static Label label(int value) {
        return new Label(Label.GLOBAL, 1, value);
    }

    static RecordedHop read(WireReader route) throws MalformedMessageException {
        WireReader in = Subobjects.next(route);
        int type = in.u8();
        int length = in.u8();
        RecordedHop hop = switch (type) {
            case Subobjects.IPV4_PREFIX, Subobjects.IPV6_PREFIX ->
                new Address(in.prefix(Subobjects.familyOf(type)), in.u8());
            case Subobjects.LABEL ->
                length == Subobjects.LABEL_LENGTH
                        ? new Label(in.u8(), in.u8(), in.word())
                        : new Unknown(type, in.rest());
            case Subobjects.UNNUMBERED -> new Unnumbered(in.u8(), UnnumberedInterface.read(in.skip(1)));
            case Subobjects.ATTRIBUTES ->
                new Attributes(new AttributeFlags(in.skip(2).rest()));
            default -> new Unknown(type, in.rest());
        };
        return in.finish(hop);
    }

    /**
     * An address of a router on the way.
     *
     * <pre>
     * | Address (32 or 128) | Prefix Length (8) | Flags (8) |      types 1 and 2
     * </pre>
     */
    record Address(IpPrefix prefix, int flags) implements RecordedHop {
        public static final int LOCAL_PROTECTION_AVAILABLE = 0x01;
        public static final int LOCAL_PROTECTION_IN_USE = 0x02;
        public static final int BANDWIDTH_PROTECTION = 0x04;
        public static final int NODE_PROTECTION = 0x08;
        public static final int NODE_ID = 0x20;

        public Address {
            Fields.requireUnsigned("a recorded hop's flags", flags, 8);
        }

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
            out.put((byte) prefix.length()).put((byte) flags);
        }
    }

    /**
     * The label that a router on the way gave out.
     *
     * <pre>
     * | Flags (8) | C-Type (8) | Label (32) |      type 3
     * </pre>
     */
    record Label(int flags, int cType, int value) implements RecordedHop {
        public static final int GLOBAL = 0x01;

        public Label {
            Fields.requireUnsigned("a recorded label's flags", flags, 8);
            Fields.requireUnsigned("a label's C-Type", cType, 8);
        }

        @Override
        public int length() {
            return Subobjects.LABEL_LENGTH;
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.LABEL, this);
            out.put((byte) flags).put((byte) cType).putInt(value);
        }
    }

    /**
     * An unnumbered link on the way (RFC 3477 §5), with the flags of {@link Address}.
     *
     * <pre>
     * | Flags (8) | reserved (8) | Router ID (32) | Interface ID (32) |      type 4
     * </pre>
     */
    record Unnumbered(int flags, UnnumberedInterface link) implements RecordedHop {
        public Unnumbered {
            Fields.requireUnsigned("a recorded hop's flags", flags, 8);
        }

        @Override
        public int length() {
            return 4 + link.length();
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.UNNUMBERED, this);
            link.writeTo(out.put((byte) flags).put((byte) 0));
        }
    }

    /**
     * The attributes that a router on the way reports (RFC 5420 §7.2).
     *
     * <pre>
     * | reserved (16) | Attribute Flags (whole words) |      type 5
     * </pre>
     */
    record Attributes(AttributeFlags flags) implements RecordedHop {
        public Attributes {
            Subobjects.requireLength(4 + flags.bits().length());
        }

        @Override
        public int length() {
            return 4 + flags.bits().length();
        }

        @Override
        public void writeTo(ByteBuffer out) {
            Subobjects.writeHeader(out, Subobjects.ATTRIBUTES, this).putShort((short) 0);
            flags.bits().writeTo(out);
        }
    }

    /** A subobject that is passed on as it came (§4.4.5). */
    record Unknown(int type, Octets contents) implements RecordedHop {
        public Unknown {
            Fields.requireUnsigned("a subobject's type", type, 8);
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
