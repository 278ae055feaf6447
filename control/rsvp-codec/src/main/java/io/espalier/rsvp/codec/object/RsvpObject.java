package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * One object of an RSVP message (RFC 2205 §3.1.2).
 *
 * <pre>
 * | Length (16) | Class-Num (8) | C-Type (8) | contents, in whole words |
 * </pre>
 */
public sealed interface RsvpObject extends Encodable
        permits AdminStatus,
                Adspec,
                Capability,
                Detour,
                ErrorSpec,
                ExplicitRoute,
                FastReroute,
                FilterSpec,
                Flowspec,
                Hello,
                Label,
                LabelRequest,
                LabelSet,
                LeafNodeId,
                LspAttributes,
                LspRequiredAttributes,
                LspTunnelInterfaceId,
                MessageId,
                MessageIdAck,
                MessageIdList,
                MulticastNotify,
                NotifyRequest,
                PolicyData,
                Protection,
                RecordRoute,
                RecoveryLabel,
                RestartCap,
                ResvConfirm,
                RsvpHop,
                S2lSubLsp,
                SecondaryExplicitRoute,
                SecondaryRecordRoute,
                SenderTemplate,
                SenderTspec,
                Session,
                SessionAttribute,
                Style,
                TimeValues,
                UnknownObject {
    int HEADER_LENGTH = 4;

    int classNum();

    int cType();

    /** The bytes after the header. */
    int contentsLength();

    /** Puts the bytes after the header. */
    void writeContents(ByteBuffer out);

    @Override
    default int length() {
        return HEADER_LENGTH + contentsLength();
    }

    @Override
    default void writeTo(ByteBuffer out) {
        int start = out.position();
        writeContents(out.position(start + HEADER_LENGTH));
        out.putInt(start, (out.position() - start) << Short.SIZE | classNum() << Byte.SIZE | cType());
    }

    /** Takes the next object of a message. One that the codec does not know becomes an {@link UnknownObject}. */
    static RsvpObject read(WireReader message) throws MalformedMessageException {
        WireReader in = message.part(message.peekWord() >>> 16, DecodeError.BAD_OBJECT_LENGTH);
        int classNum = in.skip(2).u8();
        int cType = in.u8();
        RsvpObject known = ObjectClass.read(classNum, cType, in);
        return in.finish(known != null ? known : new UnknownObject(classNum, cType, in.rest()));
    }
}
