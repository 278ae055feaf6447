package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.Encodable;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * EXPLICIT_ROUTE (ERO): the hops that a Path has yet to take (RFC 3209 §4.3).
 *
 * <pre>
 * | subobject | subobject | ... |      C-Type 1
 * </pre>
 */
public record ExplicitRoute(List<ExplicitHop> hops) implements RsvpObject {
    public ExplicitRoute {
        hops = List.copyOf(hops);
    }

    @Override
    public int classNum() {
        return ObjectClass.EXPLICIT_ROUTE.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return Encodable.totalLength(hops);
    }

    @Override
    public void writeContents(ByteBuffer out) {
        Encodable.writeAll(hops, out);
    }
}
