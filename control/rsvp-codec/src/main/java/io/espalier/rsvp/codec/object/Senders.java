package io.espalier.rsvp.codec.object;

import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the forms of {@link Sender}, for either of the objects that hold one. */
final class Senders {
    private Senders() {}

    static @Nullable RsvpObject read(int cType, WireReader in, Function<Sender, RsvpObject> holder)
            throws MalformedMessageException {
        Sender sender = switch (cType) {
            case 1, 2 ->
                new Sender.Udp(in.address(CTypes.family(cType, 1)), in.skip(2).u16());
            case 7, 8 ->
                new Sender.LspTunnel(
                        in.address(CTypes.family(cType, 7)), in.skip(2).u16());
            case 12, 13 -> readP2mp(CTypes.family(cType, 12), in);
            default -> null;
        };
        return sender == null ? null : holder.apply(sender);
    }

    private static Sender readP2mp(IpFamily family, WireReader in) throws MalformedMessageException {
        return new Sender.P2mp(
                in.address(family),
                in.skip(2).u16(),
                in.address(family),
                in.skip(2).u16());
    }
}
