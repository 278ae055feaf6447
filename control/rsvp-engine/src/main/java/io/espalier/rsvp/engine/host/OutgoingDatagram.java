package io.espalier.rsvp.engine.host;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IP datagram of protocol 46 to send.
 *
 * @param via the neighbour to hand it to, whatever its destination; null leaves that to the routing table
 * @param source not always an address of this router: a Path message keeps its sender's
 * @param payload the bytes after the IP header, from position to limit, in a heap buffer that the host may keep
 */
public record OutgoingDatagram(
        @Nullable Route via,
        IpAddress source,
        IpAddress destination,
        int ttl,
        boolean routerAlert,
        ByteBuffer payload) {
    public OutgoingDatagram withPayload(ByteBuffer value) {
        return new OutgoingDatagram(via, source, destination, ttl, routerAlert, value);
    }
}
