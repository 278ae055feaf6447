package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * FAST_REROUTE: what the ingress asks of the backups of its LSP (RFC 4090 §4.1).
 *
 * <pre>
 * | Setup Prio (8) | Hold Prio (8) | Hop-limit (8) | Flags (8) | Bandwidth (float) |
 * | Include-any (32) | Exclude-any (32) | Include-all (32) |      C-Type 1; the legacy C-Type 7 lacks the last
 * </pre>
 *
 * @param hopLimit the most routers between the point of local repair and the merge point
 * @param bandwidth bytes a second
 */
public record FastReroute(
        boolean legacy,
        int setupPriority,
        int holdingPriority,
        int hopLimit,
        int flags,
        float bandwidth,
        SessionAttribute.Affinities affinities)
        implements RsvpObject {
    public static final int ONE_TO_ONE_DESIRED = 0x01;
    public static final int FACILITY_DESIRED = 0x02;

    public FastReroute {
        Fields.requireUnsigned("a setup priority", setupPriority, 8);
        Fields.requireUnsigned("a holding priority", holdingPriority, 8);
        Fields.requireUnsigned("a hop limit", hopLimit, 8);
        Fields.requireUnsigned("fast reroute flags", flags, 8);
    }

    static @Nullable FastReroute read(int cType, WireReader in) throws MalformedMessageException {
        if (cType != 1 && cType != 7) {
            return null;
        }
        return new FastReroute(
                cType == 7, in.u8(), in.u8(), in.u8(), in.u8(), in.float32(), readAffinities(cType == 7, in));
    }

    private static SessionAttribute.Affinities readAffinities(boolean legacy, WireReader in)
            throws MalformedMessageException {
        int includeAny = in.word();
        return new SessionAttribute.Affinities(in.word(), includeAny, legacy ? 0 : in.word());
    }

    public boolean has(int flag) {
        return !legacy && (flags & flag) != 0;
    }

    @Override
    public int classNum() {
        return ObjectClass.FAST_REROUTE.number;
    }

    @Override
    public int cType() {
        return legacy ? 7 : 1;
    }

    @Override
    public int contentsLength() {
        return legacy ? 16 : 20;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.put((byte) setupPriority)
                .put((byte) holdingPriority)
                .put((byte) hopLimit)
                .put((byte) flags);
        out.putFloat(bandwidth).putInt(affinities.includeAny()).putInt(affinities.excludeAny());
        if (!legacy) {
            out.putInt(affinities.includeAll());
        }
    }
}
