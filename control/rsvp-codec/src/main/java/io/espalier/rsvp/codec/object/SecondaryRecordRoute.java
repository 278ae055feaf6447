package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * SECONDARY_RECORD_ROUTE (SRRO): the recorded hops of the leaf named just before (RFC 4875 §19.6).
 *
 * <pre>
 * | subobject | subobject | ... |      C-Type 2 for P2MP, 1 for the recovery segments of RFC 4873
 * </pre>
 */
public record SecondaryRecordRoute(boolean p2mp, List<RecordedHop> hops) implements RsvpObject {
    public SecondaryRecordRoute {
        hops = List.copyOf(hops);
    }

    /** The P2MP form. */
    public SecondaryRecordRoute(List<RecordedHop> hops) {
        this(true, hops);
    }

    static @Nullable SecondaryRecordRoute read(int cType, WireReader in) throws MalformedMessageException {
        return cType == 1 || cType == 2 ? new SecondaryRecordRoute(cType == 2, in.all(RecordedHop::read)) : null;
    }

    @Override
    public int classNum() {
        return ObjectClass.SECONDARY_RECORD_ROUTE.number;
    }

    @Override
    public int cType() {
        return p2mp ? 2 : 1;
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
