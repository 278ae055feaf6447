package io.espalier.rsvp.codec.wire;

import java.nio.ByteBuffer;
import java.util.List;

/** A part of a message that knows its own size and bytes. */
public interface Encodable {
    /** The bytes that this takes on the wire, with its header. */
    int length();

    /** Puts exactly {@link #length()} bytes into a big-endian buffer. */
    void writeTo(ByteBuffer out);

    static int totalLength(List<? extends Encodable> parts) {
        int total = 0;
        for (Encodable part : parts) {
            total += part.length();
        }
        return total;
    }

    static void writeAll(List<? extends Encodable> parts, ByteBuffer out) {
        for (Encodable part : parts) {
            part.writeTo(out);
        }
    }
}
