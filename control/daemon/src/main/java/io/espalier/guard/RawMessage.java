package io.espalier.guard;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.rsvp.codec.RsvpCodec;
import io.espalier.rsvp.codec.RsvpPacket;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * An RSVP message or bundle as bytes, parsed no further than the bounds of its objects.
 *
 * <pre>
 * INTEGRITY: | length (16) | 4 | 1 | flags (8) | 0 | key ID (48) | sequence number (64) | digest |
 * CHALLENGE: | length (16) | 64 | 1 |      0 (16)  | key ID (48) | cookie (64) |
 * </pre>
 */
final class RawMessage {
    // RFC 3097 §2
    static final int CHALLENGE = 25;
    static final int RESPONSE = 26;

    private static final int BUNDLE = 12;
    private static final int HEADER = RsvpPacket.HEADER_LENGTH;
    private static final int CHECKSUM_AT = 2;
    private static final int LENGTH_AT = 6;
    private static final int VERSION_ONE = 0x10;
    private static final int RSVP_HOP = 3;
    private static final int INTEGRITY = 4 << 8 | 1;
    private static final int CHALLENGE_OBJECT = 64 << 8 | 1;
    /** An INTEGRITY object before its digest, and the whole of a CHALLENGE object. */
    private static final int FIXED_BYTES = 20;

    private static final long HANDSHAKE_FLAG = 1L << 63;
    private static final long KEY_ID_MASK = (1L << 48) - 1;

    /** What a CHALLENGE object holds. */
    record Challenge(long keyId, long cookie) {}

    private final ByteBuffer bytes;
    private int integrityAt;
    private int challengeAt;
    private int hopAt;

    private RawMessage(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** The message in a datagram, or those in its bundle, as views into it. None if any length is wrong. */
    static List<RawMessage> in(ByteBuffer datagram) {
        ByteBuffer whole = datagram.slice();
        if (whole.limit() < HEADER || whole.getChar(LENGTH_AT) != whole.limit()) {
            return List.of();
        }
        List<RawMessage> messages = new ArrayList<>(1);
        for (int at = isBundle(whole) ? HEADER : 0; at < whole.limit(); ) {
            int length = whole.limit() - at < HEADER ? 0 : whole.getChar(at + LENGTH_AT);
            if (length < HEADER || length > whole.limit() - at) {
                return List.of();
            }
            RawMessage message = new RawMessage(whole.slice(at, length));
            if (message.type() == BUNDLE || !message.findObjects()) {
                return List.of();
            }
            messages.add(message);
            at += length;
        }
        return messages;
    }

    /** Puts messages in the place of those of a datagram, under its bundle header if it has one. */
    static ByteBuffer replacing(ByteBuffer datagram, List<RawMessage> messages) {
        ByteBuffer original = datagram.slice();
        if (!isBundle(original)) {
            return messages.get(0).bytes();
        }
        ByteBuffer bundle = ByteBuffer.allocate(
                HEADER + messages.stream().mapToInt(RawMessage::length).sum());
        bundle.put(original.slice(0, HEADER));
        messages.forEach(message -> bundle.put(message.bytes()));
        return sealed(bundle);
    }

    /** A challenge, or a response that is yet to be signed. */
    static RawMessage handshake(int type, int ttl, Challenge challenge) {
        ByteBuffer out = ByteBuffer.allocate(HEADER + FIXED_BYTES);
        out.put((byte) VERSION_ONE)
                .put((byte) type)
                .putShort((short) 0)
                .put((byte) ttl)
                .position(HEADER);
        out.putShort((short) FIXED_BYTES)
                .putShort((short) CHALLENGE_OBJECT)
                .putLong(challenge.keyId())
                .putLong(challenge.cookie());
        return parsed(sealed(out));
    }

    ByteBuffer bytes() {
        return bytes.duplicate();
    }

    int length() {
        return bytes.limit();
    }

    int type() {
        return Byte.toUnsignedInt(bytes.get(1));
    }

    /** RFC 2747 §4: the address in the RSVP_HOP, or else the datagram's source. */
    IpAddress sender(IpAddress source) {
        if (hopAt == 0) {
            return source;
        }
        // The C-Types are odd for IPv4, and even for IPv6.
        IpFamily family = (bytes.get(hopAt + 3) & 1) == 1 ? IpFamily.IPV4 : IpFamily.IPV6;
        return bytes.getChar(hopAt) < Integer.BYTES + family.bytes()
                ? source
                : IpAddress.read(family, bytes.slice(hopAt + Integer.BYTES, family.bytes()));
    }

    Optional<Challenge> challenge() {
        return challengeAt == 0
                ? Optional.empty()
                : Optional.of(
                        new Challenge(bytes.getLong(challengeAt + 4) & KEY_ID_MASK, bytes.getLong(challengeAt + 12)));
    }

    /** The next five methods are for a message that is. */
    boolean isSigned() {
        return integrityAt != 0;
    }

    long keyId() {
        return bytes.getLong(integrityAt + 4) & KEY_ID_MASK;
    }

    boolean offersHandshake() {
        return (bytes.getLong(integrityAt + 4) & HANDSHAKE_FLAG) != 0;
    }

    long sequence() {
        return bytes.getLong(integrityAt + 12);
    }

    /** RFC 2747 §4.2: the digest is taken with its own field and the checksum set to zero. */
    boolean isSignedBy(Key key) {
        if (bytes.getChar(integrityAt) != FIXED_BYTES + key.digestLength()) {
            return false;
        }
        byte[] blanked = ByteBuffer.allocate(length())
                .put(bytes())
                .putShort(CHECKSUM_AT, (short) 0)
                .array();
        int digestAt = integrityAt + FIXED_BYTES;
        byte[] claimed = Arrays.copyOfRange(blanked, digestAt, digestAt + key.digestLength());
        Arrays.fill(blanked, digestAt, digestAt + claimed.length, (byte) 0);
        return MessageDigest.isEqual(claimed, key.digest(blanked));
    }

    RawMessage unsigned() {
        int end = integrityAt + bytes.getChar(integrityAt);
        ByteBuffer out = ByteBuffer.allocate(length() - (end - integrityAt));
        return parsed(sealed(out.put(bytes.slice(0, integrityAt)).put(bytes.slice(end, length() - end))));
    }

    /** RFC 2747 §4.1 */
    RawMessage signed(Key key, long sequence) {
        int objectLength = FIXED_BYTES + key.digestLength();
        ByteBuffer out = ByteBuffer.allocate(length() + objectLength).put(bytes.slice(0, HEADER));
        out.putShort((short) objectLength)
                .putShort((short) INTEGRITY)
                .putLong(HANDSHAKE_FLAG | key.name().id())
                .putLong(sequence);
        out.position(HEADER + objectLength).put(bytes.slice(HEADER, length() - HEADER));
        out.putShort(CHECKSUM_AT, (short) 0).putShort(LENGTH_AT, (short) out.limit());
        return parsed(sealed(out.put(HEADER + FIXED_BYTES, key.digest(out.array()))));
    }

    private static boolean isBundle(ByteBuffer packet) {
        return packet.get(1) == BUNDLE;
    }

    private static ByteBuffer sealed(ByteBuffer packet) {
        RsvpCodec.seal(packet.clear());
        return packet;
    }

    private static RawMessage parsed(ByteBuffer bytes) {
        RawMessage message = new RawMessage(bytes);
        message.findObjects();
        return message;
    }

    /** Notes the first of each kind, as the engine takes the first, and returns whether the lengths add up. */
    private boolean findObjects() {
        for (int at = HEADER; at < length(); at += bytes.getChar(at)) {
            int size = length() - at < Integer.BYTES ? 0 : bytes.getChar(at);
            if (size == 0 || size % Integer.BYTES != 0 || size > length() - at) {
                return false;
            }
            int kind = bytes.getChar(at + 2);
            if (kind == INTEGRITY && size >= FIXED_BYTES && integrityAt == 0) {
                integrityAt = at;
            } else if (kind == CHALLENGE_OBJECT && size == FIXED_BYTES && challengeAt == 0) {
                challengeAt = at;
            } else if (kind >> Byte.SIZE == RSVP_HOP && hopAt == 0) {
                hopAt = at;
            }
        }
        return true;
    }
}
