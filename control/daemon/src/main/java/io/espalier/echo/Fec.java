package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.engine.status.Passage.Identity;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * The sub-TLVs that name an RSVP LSP (RFC 6425 §3.1.1 with erratum 3306, RFC 8029 §3.2.3 and §3.2.4).
 *
 * <pre>
 * | the contents of the SESSION object | sender (32 or 128) | zero (16) | LSP ID (16) |
 * </pre>
 */
final class Fec {
    // Each is followed by its IPv6 form.
    private static final int POINT_TO_POINT = 3;
    private static final int P2MP = 17;

    private Fec() {}

    static boolean isTree(Identity lsp) {
        return lsp.session() instanceof Session.P2mp;
    }

    static Tlv encode(Identity lsp) {
        ByteBuffer to = ByteBuffer.allocate(
                lsp.session().contentsLength() + lsp.sender().family().bytes() + Integer.BYTES);
        lsp.session().writeContents(to);
        lsp.sender().write(to);
        int type = isTree(lsp) ? P2MP : POINT_TO_POINT;
        return new Tlv(
                type + (lsp.sender().isIpv4() ? 0 : 1), to.putInt(lsp.lspId()).array());
    }

    /** Empty for the FEC of another protocol. */
    static Optional<Identity> decode(Tlv fec) {
        boolean tree = fec.type() == P2MP || fec.type() == P2MP + 1;
        if (!tree && fec.type() != POINT_TO_POINT && fec.type() != POINT_TO_POINT + 1) {
            return Optional.empty();
        }
        IpFamily family = fec.type() == P2MP || fec.type() == POINT_TO_POINT ? IpFamily.IPV4 : IpFamily.IPV6;
        ByteBuffer from = fec.value();
        Session session = tree
                ? new Session.P2mp(from.getInt(), from.getInt() & 0xFFFF, IpAddress.read(family, from))
                : new Session.LspTunnel(
                        IpAddress.read(family, from), from.getInt() & 0xFFFF, IpAddress.read(family, from));
        return Optional.of(new Identity(session, IpAddress.read(family, from), from.getInt() & 0xFFFF));
    }
}
