package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Tlv;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * LSP_ATTRIBUTES: attributes that a router passes on whether or not it knows them (RFC 5420 §4).
 *
 * <pre>
 * | TLV | TLV | ... |      C-Type 1
 * </pre>
 */
public record LspAttributes(List<Tlv> tlvs) implements RsvpObject {
    public LspAttributes {
        tlvs = List.copyOf(tlvs);
    }

    public LspAttributes(AttributeFlags flags) {
        this(List.of(flags.toTlv()));
    }

    public AttributeFlags flags() {
        return AttributeFlags.among(tlvs);
    }

    @Override
    public int classNum() {
        return ObjectClass.LSP_ATTRIBUTES.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return Encodable.totalLength(tlvs);
    }

    @Override
    public void writeContents(ByteBuffer out) {
        Encodable.writeAll(tlvs, out);
    }
}
