package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * SESSION_ATTRIBUTE: an LSP's priorities, wishes and name (RFC 3209 §4.7). Priority 0 is the highest, 7 the lowest.
 *
 * <pre>
 * | Exclude-any (32) | Include-any (32) | Include-all (32) |                               C-Type 1 only
 * | Setup Prio (8) | Holding Prio (8) | Flags (8) | Name Length (8) | Session Name |      C-Types 1 and 7
 * </pre>
 */
public record SessionAttribute(
        Optional<Affinities> affinities, int setupPriority, int holdingPriority, int flags, SessionName name)
        implements RsvpObject {
    public static final int LOCAL_PROTECTION_DESIRED = 0x01;
    public static final int LABEL_RECORDING_DESIRED = 0x02;
    public static final int SE_STYLE_DESIRED = 0x04;
    public static final int BANDWIDTH_PROTECTION_DESIRED = 0x08;
    public static final int NODE_PROTECTION_DESIRED = 0x10;

    /** The administrative groups that the LSP's links must and must not be in. */
    public record Affinities(int excludeAny, int includeAny, int includeAll) {
        /** RFC 3209 §4.7.4. */
        public boolean admit(int linkGroups) {
            return (linkGroups & excludeAny) == 0
                    && (includeAny == 0 || (linkGroups & includeAny) != 0)
                    && (linkGroups & includeAll) == includeAll;
        }
    }

    public SessionAttribute {
        Fields.requireUnsigned("a setup priority", setupPriority, 8);
        Fields.requireUnsigned("a holding priority", holdingPriority, 8);
        Fields.requireUnsigned("a session's flags", flags, 8);
    }

    /** The form without affinities. */
    public SessionAttribute(int setupPriority, int holdingPriority, int flags, String name) {
        this(Optional.empty(), setupPriority, holdingPriority, flags, SessionName.of(name));
    }

    static @Nullable SessionAttribute read(int cType, WireReader in) throws MalformedMessageException {
        if (cType != 1 && cType != 7) {
            return null;
        }
        Optional<Affinities> affinities =
                cType == 1 ? Optional.of(new Affinities(in.word(), in.word(), in.word())) : Optional.empty();
        return new SessionAttribute(affinities, in.u8(), in.u8(), in.u8(), readName(in));
    }

    private static SessionName readName(WireReader in) throws MalformedMessageException {
        int length = in.u8();
        if (length > in.remaining()) {
            throw in.malformed(DecodeError.BAD_OBJECT_LENGTH);
        }
        return new SessionName(length, in.rest());
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    @Override
    public int classNum() {
        return ObjectClass.SESSION_ATTRIBUTE.number;
    }

    @Override
    public int cType() {
        return affinities.isPresent() ? 1 : 7;
    }

    @Override
    public int contentsLength() {
        return (affinities.isPresent() ? 16 : 4) + name.field().length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        affinities.ifPresent(masks ->
                out.putInt(masks.excludeAny()).putInt(masks.includeAny()).putInt(masks.includeAll()));
        out.put((byte) setupPriority)
                .put((byte) holdingPriority)
                .put((byte) flags)
                .put((byte) name.length());
        name.field().writeTo(out);
    }
}
