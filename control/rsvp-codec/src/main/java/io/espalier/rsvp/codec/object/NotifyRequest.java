package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import java.nio.ByteBuffer;

/**
 * NOTIFY_REQUEST: where to send a Notify when the LSP fails (RFC 3473 §4.2.1).
 *
 * <pre>
 * | Notify Node Address (32 or 128) |      C-Types 1 and 2
 * </pre>
 */
public record NotifyRequest(IpAddress notifyNode) implements RsvpObject {

    @Override
    public int classNum() {
        return ObjectClass.NOTIFY_REQUEST.number;
    }

    @Override
    public int cType() {
        return CTypes.of(notifyNode, 1);
    }

    @Override
    public int contentsLength() {
        return notifyNode.family().bytes();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        notifyNode.write(out);
    }
}
