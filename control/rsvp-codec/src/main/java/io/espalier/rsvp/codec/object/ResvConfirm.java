package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;

/**
 * RESV_CONFIRM: the receiver that asks for a ResvConf (RFC 2205 §A.14).
 *
 * <pre>
 * | Receiver Address (32 or 128) |      C-Types 1 and 2
 * </pre>
 */
public record ResvConfirm(IpAddress receiver) implements RsvpObject {

    @Override
    public int classNum() {
        return ObjectClass.RESV_CONFIRM.number;
    }

    @Override
    public int cType() {
        return CTypes.of(receiver, 1);
    }

    @Override
    public int contentsLength() {
        return receiver.family().bytes();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        receiver.write(out);
    }
}
