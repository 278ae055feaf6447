package io.espalier.echo;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A TLV or a sub-TLV (RFC 8029 §3). Here and in its values, bytes that end too soon are a
 * {@link BufferUnderflowException}.
 *
 * <pre>
 * | type (16) | length (16) | value, padded to 32 bits |
 * </pre>
 */
record Tlv(int type, ByteBuffer value) {
    static final int TARGET_FEC_STACK = 1;
    static final int OLD_MAPPING = 2;
    static final int PAD = 3;
    static final int VENDOR = 5;
    static final int INTERFACE_AND_LABELS = 7;
    static final int ERRORED = 9;
    static final int REPLY_TOS = 10;
    static final int RESPONDER = 11;
    static final int JITTER = 12;
    static final int MAPPING = 20;
    static final int FIRST_OPTIONAL = 32_768;
    static final int HEADER = 4;

    Tlv(int type, byte[] value) {
        this(type, ByteBuffer.wrap(value));
    }

    /** A view that may be read without effect on the next. */
    @Override
    public ByteBuffer value() {
        return value.duplicate();
    }

    static Tlv holding(int type, List<Tlv> inner) {
        return new Tlv(type, bytes(inner));
    }

    static List<Tlv> readAll(ByteBuffer from) {
        List<Tlv> all = new ArrayList<>();
        while (from.hasRemaining()) {
            int type = from.getChar();
            byte[] value = new byte[from.getChar()];
            from.get(value).position(Math.min(from.limit(), from.position() + (-value.length & 3)));
            all.add(new Tlv(type, value));
        }
        return all;
    }

    static byte[] bytes(List<Tlv> all) {
        ByteBuffer to = ByteBuffer.allocate(all.stream().mapToInt(Tlv::length).sum());
        for (Tlv tlv : all) {
            int end = to.position() + tlv.length();
            to.putChar((char) tlv.type).putChar((char) tlv.value.remaining());
            to.put(tlv.value()).position(end);
        }
        return to.array();
    }

    List<Tlv> inner() {
        return readAll(value());
    }

    int length() {
        return HEADER + ((value.remaining() + 3) & ~3);
    }
}
