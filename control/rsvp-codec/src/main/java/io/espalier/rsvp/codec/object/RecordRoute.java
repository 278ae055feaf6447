package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Encodable;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * RECORD_ROUTE (RRO): the hops that a message has taken, the latest first (RFC 3209 §4.4).
 *
 * <pre>
 * | subobject | subobject | ... |      C-Type 1
 * </pre>
 */
public record RecordRoute(List<RecordedHop> hops) implements RsvpObject {
    public RecordRoute {
        hops = List.copyOf(hops);
    }

    @Override
    public int classNum() {
        return ObjectClass.RECORD_ROUTE.number;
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
