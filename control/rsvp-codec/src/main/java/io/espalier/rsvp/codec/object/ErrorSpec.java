package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Tlv;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * ERROR_SPEC: what went wrong, and at which router (RFC 2205 §A.5). With TLVs it is the IF_ID form (RFC 3473 §8.2).
 *
 * <pre>
 * | Error Node (32 or 128) | Flags (8) | Error Code (8) | Error Value (16) |             C-Types 1 and 2
 * | Error Node (32 or 128) | Flags (8) | Error Code (8) | Error Value (16) | TLVs |      C-Types 3 and 4
 * </pre>
 */
public record ErrorSpec(IpAddress node, int flags, RsvpError error, List<Tlv> interfaceId) implements RsvpObject {
    public static final int IN_PLACE = 0x01;
    public static final int NOT_GUILTY = 0x02;
    public static final int PATH_STATE_REMOVED = 0x04;

    public ErrorSpec {
        Fields.requireUnsigned("an error's flags", flags, 8);
        interfaceId = List.copyOf(interfaceId);
    }

    public ErrorSpec(IpAddress node, int flags, RsvpError error) {
        this(node, flags, error, List.of());
    }

    static @Nullable ErrorSpec read(int cType, WireReader in) throws MalformedMessageException {
        if (cType < 1 || cType > 4) {
            return null;
        }
        boolean hasInterfaceId = cType >= 3;
        IpAddress node = in.address(CTypes.family(cType, hasInterfaceId ? 3 : 1));
        return new ErrorSpec(
                node, in.u8(), new RsvpError(in.u8(), in.u16()), hasInterfaceId ? in.all(Tlv::read) : List.of());
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    @Override
    public int classNum() {
        return ObjectClass.ERROR_SPEC.number;
    }

    @Override
    public int cType() {
        return CTypes.of(node, interfaceId.isEmpty() ? 1 : 3);
    }

    @Override
    public int contentsLength() {
        return node.family().bytes() + 4 + Encodable.totalLength(interfaceId);
    }

    @Override
    public void writeContents(ByteBuffer out) {
        node.write(out);
        out.put((byte) flags).put((byte) error.code()).putShort((short) error.value());
        Encodable.writeAll(interfaceId, out);
    }
}
