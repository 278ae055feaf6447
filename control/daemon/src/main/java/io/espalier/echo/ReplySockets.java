package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.bindings.socket.KernelException;
import io.espalier.bindings.socket.RawIpSocket;
import java.util.EnumMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands whole IP packets to Linux for routing. The sockets receive nothing, and open when first needed. */
public final class ReplySockets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReplySockets.class);
    private static final int IPPROTO_RAW = 255;

    private final Map<IpFamily, RawIpSocket> sockets = new EnumMap<>(IpFamily.class);

    public boolean send(IpAddress to, byte[] packet) {
        try {
            RawIpSocket socket = sockets.get(to.family());
            if (socket == null) {
                socket = to.isIpv4() ? RawIpSocket.ipv4(IPPROTO_RAW) : RawIpSocket.ipv6(IPPROTO_RAW);
                sockets.put(to.family(), socket);
            }
            return socket.send(RawIpSocket.ANY_INTERFACE, to.toBytes(), packet);
        } catch (KernelException e) {
            LOG.debug("echo reply to {}: {}", to, e.getMessage());
            return false;
        }
    }

    @Override
    public void close() {
        sockets.values().forEach(RawIpSocket::close);
    }
}
