package io.espalier.rsvp.engine.drafts.treeero;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import java.nio.ByteBuffer;

/**
 * The MULTICAST_LSP_TUNNEL forms of SESSION (§3.6).
 *
 * <pre>
 * | Tunnel Sender Address (32 or 128) | zero (16) | Tunnel ID (16) |      C-Types 160 and 161
 * </pre>
 */
record MulticastSession(IpAddress sender, int tunnelId) {
    private static final int SESSION = 1;
    private static final int IPV4 = 160;
    private static final int IPV6 = 161;

    static boolean isOne(RsvpObject object) {
        return object instanceof UnknownObject
                && object.classNum() == SESSION
                && (object.cType() == IPV4 || object.cType() == IPV6);
    }

    static MulticastSession read(UnknownObject object) {
        WireReader in = new WireReader(object.contents().asBuffer());
        try {
            return in.finish(new MulticastSession(
                    in.address(object.cType() == IPV4 ? IpFamily.IPV4 : IpFamily.IPV6),
                    in.skip(2).u16()));
        } catch (MalformedMessageException e) {
            throw new InvalidMessageException("a multicast session of the wrong length");
        }
    }

    /** The reverse of {@link #standIn}. */
    static MulticastSession of(Session.LspTunnel standIn) {
        return new MulticastSession(standIn.extendedTunnelId(), standIn.tunnelId());
    }

    /** A session with the same contents, under which the engine's readers and builders can handle the message. */
    Session.LspTunnel standIn() {
        return new Session.LspTunnel(sender, tunnelId, sender);
    }

    RsvpObject toObject() {
        ByteBuffer out = ByteBuffer.allocate(sender.family().bytes() + Integer.BYTES);
        sender.write(out);
        return new UnknownObject(
                SESSION,
                sender.isIpv4() ? IPV4 : IPV6,
                Octets.copyOf(out.putInt(tunnelId).array()));
    }
}
