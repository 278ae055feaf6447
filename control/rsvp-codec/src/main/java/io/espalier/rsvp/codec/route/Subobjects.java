package io.espalier.rsvp.codec.route;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/** What the subobjects of explicit and recorded routes have in common: type numbers and a two-byte header. */
final class Subobjects {
    static final int IPV4_PREFIX = 1;
    static final int IPV6_PREFIX = 2;
    static final int LABEL = 3;
    static final int UNNUMBERED = 4;
    static final int ATTRIBUTES = 5;
    static final int AUTONOMOUS_SYSTEM = 32;

    static final int HEADER_LENGTH = 2;

    /** The length of a label subobject that holds a 32-bit label. Other labels are kept as unknown subobjects. */
    static final int LABEL_LENGTH = 8;

    private Subobjects() {}

    static WireReader next(WireReader route) throws MalformedMessageException {
        return route.part(route.peekWord() >>> 16 & 0xFF, DecodeError.BAD_SUBOBJECT_LENGTH);
    }

    static int typeOf(IpAddress address) {
        return address.isIpv4() ? IPV4_PREFIX : IPV6_PREFIX;
    }

    static IpFamily familyOf(int type) {
        return type == IPV4_PREFIX ? IpFamily.IPV4 : IpFamily.IPV6;
    }

    static void requireLength(int length) {
        Fields.requireUnsigned("a subobject's length", length, 8);
        Fields.requireWholeWords("a subobject", length);
    }

    static ByteBuffer writeHeader(ByteBuffer out, int type, Encodable subobject) {
        return out.put((byte) type).put((byte) subobject.length());
    }

    static ByteBuffer writeHeader(ByteBuffer out, int type, ExplicitHop hop) {
        return writeHeader(out, hop.loose() ? type | 0x80 : type, (Encodable) hop);
    }
}
