package io.espalier.rsvp.codec.wire;

import java.nio.ByteBuffer;

/**
 * The TLV of interface identifiers (RFC 3471 §9.1.1) and LSP attributes (RFC 5420 §3). Its length counts the header
 * but not the padding.
 *
 * <pre>
 * | Type (16) | Length (16) | Value, padded with zeros to whole words |
 * </pre>
 */
public record Tlv(int type, Octets value) implements Encodable {
    private static final int HEADER_LENGTH = 4;

    public Tlv {
        Fields.requireUnsigned("a TLV's type", type, 16);
        Fields.requireUnsigned("a TLV's length", HEADER_LENGTH + value.length(), 16);
    }

    public static Tlv read(WireReader from) throws MalformedMessageException {
        WireReader in = from.part(Fields.padded(from.peekWord() & 0xFFFF), DecodeError.BAD_TLV_LENGTH);
        return new Tlv(in.u16(), in.octets(in.u16() - HEADER_LENGTH));
    }

    @Override
    public int length() {
        return HEADER_LENGTH + Fields.padded(value.length());
    }

    @Override
    public void writeTo(ByteBuffer out) {
        out.putShort((short) type).putShort((short) (HEADER_LENGTH + value.length()));
        value.writeTo(out);
        out.put(new byte[Fields.padded(value.length()) - value.length()]);
    }
}
