package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;

/**
 * S2L_SUB_LSP: one leaf of a P2MP LSP (RFC 4875 §19.3).
 *
 * <pre>
 * | S2L Sub-LSP Destination Address (32 or 128) |      C-Types 1 and 2
 * </pre>
 */
public record S2lSubLsp(IpAddress destination) implements RsvpObject {

    @Override
    public int classNum() {
        return ObjectClass.S2L_SUB_LSP.number;
    }

    @Override
    public int cType() {
        return CTypes.of(destination, 1);
    }

    @Override
    public int contentsLength() {
        return destination.family().bytes();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        destination.write(out);
    }
}
