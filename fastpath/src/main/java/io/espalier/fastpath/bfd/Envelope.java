package io.espalier.fastpath.bfd;

import io.espalier.fastpath.frame.Checksums;
import io.espalier.fastpath.frame.Ethernet;
import io.espalier.fastpath.frame.Ip;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The Ethernet, IP and UDP headers of one session's packets (RFC 5881 §4, §5). */
final class Envelope {
    static final int MAX_FRAME_BYTES = 128;

    private static final int FIRST_SOURCE_PORT = 49_152;
    private static final int SOURCE_PORTS = 16_384;
    private static final int UDP_BYTES = Ip.UDP_HEADER + ControlPacket.BYTES;

    /** DSCP CS6, as for other routing protocols. */
    private static final int NETWORK_CONTROL = 0xC0;

    final long peerHigh;
    final long peerLow;

    private final byte[] headers;
    private final boolean ipv4;

    /** Sessions of different numbers get different source ports. */
    Envelope(InetAddress local, InetAddress peer, int number) {
        ipv4 = peer.getAddress().length == 4;
        ByteBuffer address = ByteBuffer.allocate(16).put(0, peer.getAddress());
        peerHigh = address.getLong(0);
        peerLow = address.getLong(8);
        ByteBuffer bytes = ByteBuffer.allocate(ipv4 ? 28 : 48);
        if (ipv4) {
            bytes.putInt(0x45 << 24 | NETWORK_CONTROL << 16 | 20 + UDP_BYTES)
                    .putInt(0x4000)
                    .putInt(Ip.MAX_TTL << 24 | Ip.UDP << 16);
        } else {
            bytes.putInt(6 << 28 | NETWORK_CONTROL << 20).putInt(UDP_BYTES << 16 | Ip.UDP << 8 | Ip.MAX_TTL);
        }
        headers = bytes.put(local.getAddress())
                .put(peer.getAddress())
                .putInt((FIRST_SOURCE_PORT + number % SOURCE_PORTS) << 16 | Ip.BFD_PORT)
                .putInt(UDP_BYTES << 16)
                .array();
    }

    /** Where in the frame the control packet goes. */
    int payloadOffset() {
        return Ethernet.HEADER + headers.length;
    }

    /** Puts the headers before a control packet, and returns the frame's length. */
    int seal(UnsafeBuffer frame, long peerMac, long ownMac) {
        Ethernet.write(frame.addressOffset(), peerMac, ownMac, ipv4 ? Ethernet.IPV4 : Ethernet.IPV6);
        frame.putBytes(Ethernet.HEADER, headers);
        Checksums.sealUdp(frame.addressOffset() + Ethernet.HEADER, headers.length + ControlPacket.BYTES);
        return payloadOffset() + ControlPacket.BYTES;
    }
}
