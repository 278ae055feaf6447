package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.route.UnnumberedInterface;
import java.nio.ByteBuffer;

/**
 * LSP_TUNNEL_INTERFACE_ID: the name that one end gives to an LSP that serves as a link (RFC 3477 §3.1).
 *
 * <pre>
 * | Router ID (32) | Interface ID (32) |      C-Type 1
 * </pre>
 */
public record LspTunnelInterfaceId(UnnumberedInterface link) implements RsvpObject {

    @Override
    public int classNum() {
        return ObjectClass.LSP_TUNNEL_INTERFACE_ID.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return link.length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        link.writeTo(out);
    }
}
