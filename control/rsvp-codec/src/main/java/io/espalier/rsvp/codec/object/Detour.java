package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * DETOUR: marks the Path of a one-to-one backup (RFC 4090 §4.2). It has several pairs where detours have merged.
 *
 * <pre>
 * | PLR ID (32 or 128) | Avoid Node ID (32 or 128) | ... |      C-Types 7 and 8
 * </pre>
 */
public record Detour(List<Pair> pairs) implements RsvpObject {
    /** The router at which a detour begins, and the one that it goes round, each by any of its addresses. */
    public record Pair(IpAddress pointOfLocalRepair, IpAddress avoided) {
        public Pair {
            Fields.requireSameFamily(pointOfLocalRepair, avoided);
        }
    }

    public Detour {
        pairs = List.copyOf(pairs);
        if (pairs.isEmpty()) {
            throw new IllegalArgumentException("a DETOUR object must hold at least one pair");
        }
        for (Pair pair : pairs) {
            Fields.requireSameFamily(pair.avoided(), pairs.get(0).avoided());
        }
    }

    static @Nullable Detour read(int cType, WireReader in) throws MalformedMessageException {
        if (cType != 7 && cType != 8) {
            return null;
        }
        if (in.remaining() == 0) {
            throw in.malformed(DecodeError.BAD_OBJECT_LENGTH);
        }
        IpFamily family = CTypes.family(cType, 7);
        return new Detour(in.all(pair -> new Pair(pair.address(family), pair.address(family))));
    }

    @Override
    public int classNum() {
        return ObjectClass.DETOUR.number;
    }

    @Override
    public int cType() {
        return CTypes.of(pairs.get(0).avoided(), 7);
    }

    @Override
    public int contentsLength() {
        return 2 * pairs.size() * pairs.get(0).avoided().family().bytes();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        for (Pair pair : pairs) {
            pair.pointOfLocalRepair().write(out);
            pair.avoided().write(out);
        }
    }
}
