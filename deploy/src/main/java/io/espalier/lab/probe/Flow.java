package io.espalier.lab.probe;

import io.espalier.address.IpAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A series of numbered UDP datagrams to a group. Each ends with the flow's mark and its number, so it is recognized
 * under any headers and labels, and every byte before those follows from the number.
 */
public final class Flow {
    private static final int PORT = 40_875;
    private static final int TRAILER_BYTES = Long.BYTES + Integer.BYTES;

    private final IpAddress group;
    private final int payloadBytes;
    private final long mark = ThreadLocalRandom.current().nextLong();

    /** @param packetBytes the length of each IP packet, headers included */
    public Flow(IpAddress group, int packetBytes) {
        this.group = group;
        this.payloadBytes = packetBytes - (group.isIpv4() ? 20 : 40) - 8;
    }

    /** A socket of the group's IP version, in the calling thread's namespace. */
    DatagramChannel openSocket() throws IOException {
        return DatagramChannel.open(group.isIpv4() ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
    }

    InetSocketAddress destination() throws IOException {
        return new InetSocketAddress(InetAddress.getByAddress(group.toBytes()), PORT);
    }

    byte[] payload(int number) {
        ByteBuffer payload = ByteBuffer.allocate(payloadBytes);
        while (payload.remaining() > TRAILER_BYTES) {
            payload.put((byte) (number + payload.position()));
        }
        return payload.putLong(mark).putInt(number).array();
    }

    /** Counts a datagram or a frame, if it is one of this flow's. */
    void count(byte[] bytes, Tally tally) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (bytes.length < TRAILER_BYTES || buffer.getLong(bytes.length - TRAILER_BYTES) != mark) {
            return;
        }
        int number = buffer.getInt(bytes.length - Integer.BYTES);
        int start = bytes.length - payloadBytes;
        // A damaged datagram is left out, and so shows as lost.
        if (start >= 0 && Arrays.equals(bytes, start, bytes.length, payload(number), 0, payloadBytes)) {
            tally.add(number);
        }
    }
}
