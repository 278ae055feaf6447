package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * RESTART_CAP: says in a Hello that its sender forwards through a restart (RFC 3473 §9.1).
 *
 * <pre>
 * | Restart Time (32) | Recovery Time (32) |      C-Type 1
 * </pre>
 *
 * @param recoveryTimeMs zero if the forwarding table was not kept
 */
public record RestartCap(long restartTimeMs, long recoveryTimeMs) implements RsvpObject {
    public RestartCap {
        if ((restartTimeMs | recoveryTimeMs) >>> Integer.SIZE != 0) {
            throw new IllegalArgumentException("restart and recovery times in milliseconds must fit 32 bits");
        }
    }

    static RestartCap read(WireReader in) throws MalformedMessageException {
        return new RestartCap(Integer.toUnsignedLong(in.word()), Integer.toUnsignedLong(in.word()));
    }

    @Override
    public int classNum() {
        return ObjectClass.RESTART_CAP.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return 8;
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt((int) restartTimeMs).putInt((int) recoveryTimeMs);
    }
}
