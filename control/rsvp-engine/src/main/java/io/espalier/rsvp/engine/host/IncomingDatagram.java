package io.espalier.rsvp.engine.host;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;

/**
 * An IP datagram of protocol 46 that reached this router, or was taken in for its Router Alert.
 *
 * @param payload the bytes after the IP header, from position to limit; the engine keeps no reference to them
 */
public record IncomingDatagram(
        String interfaceName, IpAddress source, IpAddress destination, int ttl, ByteBuffer payload) {
    public IncomingDatagram withPayload(ByteBuffer value) {
        return new IncomingDatagram(interfaceName, source, destination, ttl, value);
    }
}
