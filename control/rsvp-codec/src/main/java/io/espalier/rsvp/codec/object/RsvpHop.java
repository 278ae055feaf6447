package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Tlv;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RSVP_HOP: the interface that sent the message (RFC 2205 §A.2). With TLVs it is the IF_ID form (RFC 3473 §8.1.1).
 *
 * <pre>
 * | Address (32 or 128) | Logical Interface Handle (32) |             C-Types 1 and 2
 * | Address (32 or 128) | Logical Interface Handle (32) | TLVs |      C-Types 3 and 4
 * </pre>
 */
public record RsvpHop(IpAddress address, int logicalInterfaceHandle, List<Tlv> interfaceId) implements RsvpObject {
    public RsvpHop {
        interfaceId = List.copyOf(interfaceId);
    }

    public RsvpHop(IpAddress address, int logicalInterfaceHandle) {
        this(address, logicalInterfaceHandle, List.of());
    }

    static @Nullable RsvpHop read(int cType, WireReader in) throws MalformedMessageException {
        return switch (cType) {
            case 1, 2 -> new RsvpHop(in.address(CTypes.family(cType, 1)), in.word());
            case 3, 4 -> new RsvpHop(in.address(CTypes.family(cType, 3)), in.word(), in.all(Tlv::read));
            default -> null;
        };
    }

    @Override
    public int classNum() {
        return ObjectClass.RSVP_HOP.number;
    }

    @Override
    public int cType() {
        return CTypes.of(address, interfaceId.isEmpty() ? 1 : 3);
    }

    @Override
    public int contentsLength() {
        return address.family().bytes() + 4 + Encodable.totalLength(interfaceId);
    }

    @Override
    public void writeContents(ByteBuffer out) {
        address.write(out);
        out.putInt(logicalInterfaceHandle);
        Encodable.writeAll(interfaceId, out);
    }
}
