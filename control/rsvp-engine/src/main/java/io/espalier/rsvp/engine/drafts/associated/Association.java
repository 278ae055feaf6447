package io.espalier.rsvp.engine.drafts.associated;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * ASSOCIATION (§5.1.1), with the Class-Num that RFC 4872 later gave it.
 *
 * <pre>
 * | Association Type (16) | Association ID (16) | Association Source (32 or 128) |      C-Types 1 and 2
 * </pre>
 */
public record Association(int type, int id, IpAddress source) {
    public static final int RESOURCE_SHARING = 2;
    /** The draft's 3 has since been given to bidirectional LSPs. */
    public static final int MULTIPOINT = 0xF003;

    private static final int CLASS_NUM = 199;

    /** Whether a message holds one of the multipoint type, well formed or not. */
    static boolean isMultipoint(RsvpObject object) {
        return object instanceof UnknownObject raw
                && isOne(raw)
                && raw.contents().length() > 0
                && Short.toUnsignedInt(raw.contents().asBuffer().getShort()) == MULTIPOINT;
    }

    public static List<Association> among(List<RsvpObject> objects) {
        List<Association> associations = new ArrayList<>();
        for (RsvpObject object : objects) {
            if (object instanceof UnknownObject raw && isOne(raw)) {
                WireReader in = new WireReader(raw.contents().asBuffer());
                try {
                    associations.add(in.finish(new Association(
                            in.u16(), in.u16(), in.address(raw.cType() == 1 ? IpFamily.IPV4 : IpFamily.IPV6))));
                } catch (MalformedMessageException e) {
                    throw new InvalidMessageException("an association of the wrong length");
                }
            }
        }
        return associations;
    }

    public RsvpObject toObject() {
        ByteBuffer out = ByteBuffer.allocate(Integer.BYTES + source.family().bytes());
        source.write(out.putShort((short) type).putShort((short) id));
        return new UnknownObject(CLASS_NUM, source.isIpv4() ? 1 : 2, Octets.copyOf(out.array()));
    }

    private static boolean isOne(UnknownObject raw) {
        return raw.classNum() == CLASS_NUM && (raw.cType() == 1 || raw.cType() == 2);
    }
}
