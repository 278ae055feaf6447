package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * HELLO: a request, or its acknowledgement, by which neighbours notice a failure or a restart (RFC 3209 §5.2).
 *
 * <pre>
 * | Src_Instance (32) | Dst_Instance (32) |      C-Type 1 for a request, 2 for an acknowledgement
 * </pre>
 */
public record Hello(boolean ack, int sourceInstance, int destinationInstance) implements RsvpObject {

    static @Nullable Hello read(int cType, WireReader in) throws MalformedMessageException {
        return cType == 1 || cType == 2 ? new Hello(cType == 2, in.word(), in.word()) : null;
    }

    @Override
    public int classNum() {
        return ObjectClass.HELLO.number;
    }

    @Override
    public int cType() {
        return ack ? 2 : 1;
    }

    @Override
    public int contentsLength() {
        return 8;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt(sourceInstance).putInt(destinationInstance);
    }
}
