package io.espalier.echo;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A router's end of a link, as RFC 8029 §3.4 and §3.7 write it.
 *
 * @param port the interface's address, or null if it is unnumbered
 * @param index that of an unnumbered interface
 */
record LinkEnd(IpAddress router, @Nullable IpAddress port, int index) {
    static LinkEnd read(int addressType, ByteBuffer from) {
        if (addressType < 1 || addressType > 4) {
            // The length of what follows is unknown.
            throw new BufferUnderflowException();
        }
        IpFamily family = addressType <= 2 ? IpFamily.IPV4 : IpFamily.IPV6;
        IpAddress router = IpAddress.read(family, from);
        return addressType % 2 == 1
                ? new LinkEnd(router, IpAddress.read(family, from), 0)
                : new LinkEnd(router, null, from.getInt());
    }

    /** Whichever address a neighbour would know it by. */
    IpAddress address() {
        return port != null ? port : router;
    }

    byte addressType() {
        return (byte) ((router.isIpv4() ? 1 : 3) + (port == null ? 1 : 0));
    }

    int length() {
        return router.family().bytes()
                + (port == null ? Integer.BYTES : port.family().bytes());
    }

    void write(ByteBuffer to) {
        router.write(to);
        if (port == null) {
            to.putInt(index);
        } else {
            port.write(to);
        }
    }
}
