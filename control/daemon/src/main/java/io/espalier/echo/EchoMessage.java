package io.espalier.echo;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * An echo request or reply (RFC 8029 §3). Its TLVs are read apart, since a request whose TLVs are bad still gets a reply.
 *
 * <pre>
 * | version (16) | flags (16) | type (8) | reply mode (8) | code (8) | subcode (8) |
 * | handle (32) | sequence (32) | time sent (64) | time received (64) | TLVs |
 * </pre>
 */
record EchoMessage(
        int flags,
        int type,
        int replyMode,
        int code,
        int subcode,
        int handle,
        int sequence,
        long sent,
        long received,
        ByteBuffer body) {
    static final int PORT = 3503;
    static final int HEADER = 32;
    static final int REQUEST = 1;
    static final int REPLY = 2;
    static final int VALIDATE_FEC = 1;
    static final int ONLY_IF_TTL_EXPIRED = 2;
    static final int BY_UDP = 2;
    static final int BY_UDP_WITH_ALERT = 3;

    private static final short VERSION = 1;
    private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

    static EchoMessage request(int flags, int handle, int sequence, Instant now, List<Tlv> tlvs) {
        return new EchoMessage(
                flags, REQUEST, BY_UDP, 0, 0, handle, sequence, ntp(now), 0, ByteBuffer.wrap(Tlv.bytes(tlvs)));
    }

    static Optional<EchoMessage> decode(ByteBuffer bytes) {
        ByteBuffer from = bytes.duplicate();
        if (from.remaining() < HEADER || from.getShort() != VERSION) {
            return Optional.empty();
        }
        return Optional.of(new EchoMessage(
                from.getChar(),
                from.get() & 0xFF,
                from.get() & 0xFF,
                from.get() & 0xFF,
                from.get() & 0xFF,
                from.getInt(),
                from.getInt(),
                from.getLong(),
                from.getLong(),
                from.slice()));
    }

    EchoMessage reply(ReturnCode result, int depth, Instant now, List<Tlv> tlvs) {
        return new EchoMessage(
                0,
                REPLY,
                replyMode,
                result.number(),
                depth,
                handle,
                sequence,
                sent,
                ntp(now),
                ByteBuffer.wrap(Tlv.bytes(tlvs)));
    }

    List<Tlv> tlvs() {
        return Tlv.readAll(body.duplicate());
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    ByteBuffer encode() {
        ByteBuffer to = ByteBuffer.allocate(HEADER + body.remaining());
        to.putShort(VERSION).putChar((char) flags).put((byte) type).put((byte) replyMode);
        to.put((byte) code).put((byte) subcode).putInt(handle).putInt(sequence);
        return to.putLong(sent).putLong(received).put(body.duplicate()).flip();
    }

    @SuppressWarnings("JavaInstantGetSecondsGetNano") // The two fields are NTP's two halves.
    private static long ntp(Instant time) {
        return (time.getEpochSecond() + SECONDS_FROM_1900_TO_1970) << 32
                | ((long) time.getNano() << 32) / 1_000_000_000;
    }
}
