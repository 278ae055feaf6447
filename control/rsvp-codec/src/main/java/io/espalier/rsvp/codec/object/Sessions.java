package io.espalier.rsvp.codec.object;

import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import org.jspecify.annotations.Nullable;

/** Reads the forms of {@link Session}. */
final class Sessions {
    private Sessions() {}

    static @Nullable Session read(int cType, WireReader in) throws MalformedMessageException {
        return switch (cType) {
            case 1, 2 -> new Session.Udp(in.address(CTypes.family(cType, 1)), in.u8(), in.u8(), in.u16());
            case 7, 8 -> {
                IpFamily family = CTypes.family(cType, 7);
                yield new Session.LspTunnel(in.address(family), in.skip(2).u16(), in.address(family));
            }
            case 13, 14 -> new Session.P2mp(in.word(), in.skip(2).u16(), in.address(CTypes.family(cType, 13)));
            default -> null;
        };
    }
}
