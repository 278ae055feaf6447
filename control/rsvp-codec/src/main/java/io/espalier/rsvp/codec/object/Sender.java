package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Fields;
import java.nio.ByteBuffer;

/** The contents of a {@link SenderTemplate} or a {@link FilterSpec}: one sender within a session. */
public sealed interface Sender extends Encodable {
    IpAddress address();

    int cType();

    /**
     * One sub-group of one P2MP LSP (RFC 4875 §19.2).
     *
     * <pre>
     * | Tunnel Sender Address (32 or 128)   | reserved (16) | LSP ID (16)       |      C-Types 12 and 13
     * | Sub-Group Originator ID (32 or 128) | reserved (16) | Sub-Group ID (16) |
     * </pre>
     */
    record P2mp(IpAddress address, int lspId, IpAddress subGroupOriginatorId, int subGroupId) implements Sender {
        public P2mp {
            Fields.requireUnsigned("an LSP ID", lspId, 16);
            Fields.requireUnsigned("a Sub-Group ID", subGroupId, 16);
            Fields.requireSameFamily(address, subGroupOriginatorId);
        }

        @Override
        public int cType() {
            return CTypes.of(address, 12);
        }

        @Override
        public int length() {
            return 2 * (address.family().bytes() + 4);
        }

        @Override
        public void writeTo(ByteBuffer out) {
            address.write(out);
            out.putInt(lspId);
            subGroupOriginatorId.write(out);
            out.putInt(subGroupId);
        }
    }

    /**
     * One point-to-point LSP (RFC 3209 §4.6.2).
     *
     * <pre>
     * | Tunnel Sender Address (32 or 128) | zero (16) | LSP ID (16) |      C-Types 7 and 8
     * </pre>
     */
    record LspTunnel(IpAddress address, int lspId) implements Sender {
        public LspTunnel {
            Fields.requireUnsigned("an LSP ID", lspId, 16);
        }

        @Override
        public int cType() {
            return CTypes.of(address, 7);
        }

        @Override
        public int length() {
            return address.family().bytes() + 4;
        }

        @Override
        public void writeTo(ByteBuffer out) {
            address.write(out);
            out.putInt(lspId);
        }
    }

    /**
     * A sender of classic RSVP (RFC 2205 §A.9).
     *
     * <pre>
     * | SrcAddress (32 or 128) | reserved (16) | SrcPort (16) |      C-Types 1 and 2
     * </pre>
     */
    record Udp(IpAddress address, int port) implements Sender {
        public Udp {
            Fields.requireUnsigned("a port", port, 16);
        }

        @Override
        public int cType() {
            return CTypes.of(address, 1);
        }

        @Override
        public int length() {
            return address.family().bytes() + 4;
        }

        @Override
        public void writeTo(ByteBuffer out) {
            address.write(out);
            out.putInt(port);
        }
    }
}
