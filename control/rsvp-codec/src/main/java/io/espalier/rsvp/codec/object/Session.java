package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.wire.Fields;
import java.nio.ByteBuffer;

/** SESSION: the tunnel or flow that a message is about. */
public sealed interface Session extends RsvpObject {
    @Override
    default int classNum() {
        return ObjectClass.SESSION.number;
    }

    /**
     * A P2MP tunnel (RFC 4875 §19.1).
     *
     * <pre>
     * | P2MP ID (32) | zero (16) | Tunnel ID (16) | Extended Tunnel ID (32 or 128) |      C-Types 13 and 14
     * </pre>
     */
    record P2mp(int p2mpId, int tunnelId, IpAddress extendedTunnelId) implements Session {
        public P2mp {
            Fields.requireUnsigned("a tunnel ID", tunnelId, 16);
        }

        @Override
        public int cType() {
            return CTypes.of(extendedTunnelId, 13);
        }

        @Override
        public int contentsLength() {
            return 8 + extendedTunnelId.family().bytes();
        }

        @Override
        public void writeContents(ByteBuffer out) {
            extendedTunnelId.write(out.putInt(p2mpId).putInt(tunnelId));
        }
    }

    /**
     * A point-to-point tunnel (RFC 3209 §4.6.1).
     *
     * <pre>
     * | End Point (32 or 128) | zero (16) | Tunnel ID (16) | Extended Tunnel ID (32 or 128) |      C-Types 7 and 8
     * </pre>
     */
    record LspTunnel(IpAddress endPoint, int tunnelId, IpAddress extendedTunnelId) implements Session {
        public LspTunnel {
            Fields.requireUnsigned("a tunnel ID", tunnelId, 16);
            Fields.requireSameFamily(endPoint, extendedTunnelId);
        }

        @Override
        public int cType() {
            return CTypes.of(endPoint, 7);
        }

        @Override
        public int contentsLength() {
            return 4 + 2 * endPoint.family().bytes();
        }

        @Override
        public void writeContents(ByteBuffer out) {
            endPoint.write(out);
            extendedTunnelId.write(out.putInt(tunnelId));
        }
    }

    /**
     * A flow of classic RSVP, without labels (RFC 2205 §A.1).
     *
     * <pre>
     * | DestAddress (32 or 128) | Protocol Id (8) | Flags (8) | DstPort (16) |      C-Types 1 and 2
     * </pre>
     */
    record Udp(IpAddress destination, int protocolId, int flags, int port) implements Session {
        public Udp {
            Fields.requireUnsigned("a protocol ID", protocolId, 8);
            Fields.requireUnsigned("a session's flags", flags, 8);
            Fields.requireUnsigned("a port", port, 16);
        }

        @Override
        public int cType() {
            return CTypes.of(destination, 1);
        }

        @Override
        public int contentsLength() {
            return 4 + destination.family().bytes();
        }

        @Override
        public void writeContents(ByteBuffer out) {
            destination.write(out);
            out.put((byte) protocolId).put((byte) flags).putShort((short) port);
        }
    }
}
