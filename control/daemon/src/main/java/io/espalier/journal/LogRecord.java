package io.espalier.journal;

import io.espalier.text.Failure;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * One record of the journal. Every format begins with the checksum and the version, so that damage is told apart from a
 * later release's work.
 *
 * <pre>
 * | CRC-32C of the rest (32) | format version (8) | type (8) | payload |
 * </pre>
 */
final class LogRecord {
    static final int FORMAT_VERSION = 1;
    static final int MAX_PAYLOAD_BYTES = 128 << 10;
    static final int HEADER_BYTES = 6;

    private final int type;
    private final byte[] payload;

    LogRecord(int type, byte[] payload) {
        if (payload.length > MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException("a record of " + payload.length + " bytes is too long");
        }
        this.type = type;
        this.payload = payload;
    }

    /** Empty if the bytes are damaged or cut off. */
    static Optional<LogRecord> decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < HEADER_BYTES
                || bytes.length > HEADER_BYTES + MAX_PAYLOAD_BYTES
                || in.getInt() != checksum(bytes)) {
            return Optional.empty();
        }
        int version = Byte.toUnsignedInt(in.get());
        if (version != FORMAT_VERSION) {
            throw new Failure("it holds format " + version + ", and this Espalier reads format " + FORMAT_VERSION
                    + "; run the release that wrote it, or move the directory away");
        }
        int type = Byte.toUnsignedInt(in.get());
        byte[] payload = new byte[in.remaining()];
        in.get(payload);
        return Optional.of(new LogRecord(type, payload));
    }

    int type() {
        return type;
    }

    byte[] payload() {
        return payload;
    }

    byte[] encode() {
        ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + payload.length);
        out.putInt(0).put((byte) FORMAT_VERSION).put((byte) type).put(payload);
        return out.putInt(0, checksum(out.array())).array();
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, Integer.BYTES, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
