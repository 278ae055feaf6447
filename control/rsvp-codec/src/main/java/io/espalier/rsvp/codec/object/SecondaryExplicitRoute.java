package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * SECONDARY_EXPLICIT_ROUTE (SERO): the hops from a branch to the leaf named just before (RFC 4875 §19.5).
 *
 * <pre>
 * | subobject | subobject | ... |      C-Type 2 for P2MP, 1 for the recovery segments of RFC 4873
 * </pre>
 */
public record SecondaryExplicitRoute(boolean p2mp, List<ExplicitHop> hops) implements RsvpObject {
    public SecondaryExplicitRoute {
        hops = List.copyOf(hops);
    }

    /** The P2MP form. */
    public SecondaryExplicitRoute(List<ExplicitHop> hops) {
        this(true, hops);
    }

    static @Nullable SecondaryExplicitRoute read(int cType, WireReader in) throws MalformedMessageException {
        return cType == 1 || cType == 2 ? new SecondaryExplicitRoute(cType == 2, in.all(ExplicitHop::read)) : null;
    }

    @Override
    public int classNum() {
        return ObjectClass.SECONDARY_EXPLICIT_ROUTE.number;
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
