package io.espalier.rsvp.codec;

import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;

/** Turns the payload of an IP datagram into an {@link RsvpPacket} and back. Any thread may call it. */
public final class RsvpCodec {
    private static final int VERSION = 1;
    private static final int CHECKSUM_OFFSET = 2;
    private static final int LENGTH_OFFSET = 6;
    private static final int NO_CHECKSUM = 0;
    private static final int ALL_ONES = 0xFFFF;

    private RsvpCodec() {}

    public static RsvpPacket decode(byte[] bytes) throws MalformedMessageException {
        return decode(ByteBuffer.wrap(bytes));
    }

    /**
     * Decodes the buffer's remaining bytes, in time linear in their number. The buffer is left as it was, and the result
     * does not refer to it.
     */
    public static RsvpPacket decode(ByteBuffer bytes) throws MalformedMessageException {
        WireReader datagram = new WireReader(bytes);
        WireReader in = nextPacket(datagram);
        if (datagram.remaining() > 0) {
            throw in.malformed(DecodeError.BAD_MESSAGE_LENGTH);
        }
        Header header = Header.read(in);
        return header.type() == Bundle.MESSAGE_TYPE ? readBundle(header, in) : readMessage(header, in);
    }

    /**
     * Encodes a packet, with its checksum.
     *
     * @throws IllegalArgumentException if it is longer than {@link RsvpPacket#MAX_LENGTH}
     */
    public static byte[] encode(RsvpPacket packet) {
        int length = packet.length();
        Fields.requireUnsigned("the length of an RSVP message", length, 16);
        ByteBuffer out = ByteBuffer.allocate(length);
        write(packet, out);
        return out.array();
    }

    /**
     * Encodes one message, or a Bundle of several, each with these flags.
     *
     * @throws IllegalArgumentException if that is longer than {@link RsvpPacket#MAX_LENGTH}
     */
    public static byte[] encode(int flags, List<EncodedMessage> messages) {
        boolean bundled = messages.size() > 1;
        int length = bundled ? RsvpPacket.HEADER_LENGTH : 0;
        for (EncodedMessage message : messages) {
            length += message.length();
        }
        Fields.requireUnsigned("the length of an RSVP message", length, 16);
        ByteBuffer out = ByteBuffer.allocate(length).position(bundled ? RsvpPacket.HEADER_LENGTH : 0);
        for (EncodedMessage message : messages) {
            int start = out.position();
            message.writeObjects(out.position(start + RsvpPacket.HEADER_LENGTH));
            new Header(flags, message.type().number(), message.sendTtl()).writeOver(out.slice(start, message.length()));
        }
        if (bundled) {
            new Header(flags, Bundle.MESSAGE_TYPE, messages.get(0).sendTtl()).writeOver(out.rewind());
        }
        return out.array();
    }

    /** Sets the length and the checksum of the encoded packet that fills the buffer up to its limit. */
    public static void seal(ByteBuffer packet) {
        packet.putShort(CHECKSUM_OFFSET, (short) NO_CHECKSUM).putShort(LENGTH_OFFSET, (short) packet.limit());
        int checksum = ~sum(packet) & ALL_ONES;
        // Zero would say that there is no checksum; all ones is the same number in one's complement.
        packet.putShort(CHECKSUM_OFFSET, (short) (checksum == NO_CHECKSUM ? ALL_ONES : checksum));
    }

    private static WireReader nextPacket(WireReader from) throws MalformedMessageException {
        if (from.remaining() < RsvpPacket.HEADER_LENGTH) {
            throw from.malformed(DecodeError.TRUNCATED);
        }
        int length = Short.toUnsignedInt(from.peekRest().getShort(LENGTH_OFFSET));
        return from.part(length, length > from.remaining() ? DecodeError.TRUNCATED : DecodeError.BAD_MESSAGE_LENGTH);
    }

    private static Bundle readBundle(Header header, WireReader in) throws MalformedMessageException {
        if (in.remaining() == 0) {
            throw in.malformed(DecodeError.BAD_BUNDLE);
        }
        return new Bundle(header.flags(), header.sendTtl(), in.all(RsvpCodec::readSubMessage));
    }

    private static RsvpMessage readSubMessage(WireReader bundle) throws MalformedMessageException {
        WireReader in = nextPacket(bundle);
        Header header = Header.read(in);
        if (header.type() == Bundle.MESSAGE_TYPE) {
            throw in.malformed(DecodeError.BAD_BUNDLE);
        }
        return readMessage(header, in);
    }

    private static RsvpMessage readMessage(Header header, WireReader in) throws MalformedMessageException {
        MessageType type = MessageType.numbered(header.type());
        if (type == null) {
            throw in.malformed(DecodeError.UNKNOWN_MESSAGE_TYPE);
        }
        return new RsvpMessage(type, header.flags(), header.sendTtl(), in.all(RsvpObject::read));
    }

    private static void write(RsvpPacket packet, ByteBuffer out) {
        int start = out.position();
        out.position(start + RsvpPacket.HEADER_LENGTH);
        int type = Bundle.MESSAGE_TYPE;
        if (packet instanceof RsvpMessage message) {
            type = message.type().number();
            Encodable.writeAll(message.objects(), out);
        } else {
            packet.messages().forEach(message -> write(message, out));
        }
        new Header(packet.flags(), type, packet.sendTtl()).writeOver(out.slice(start, out.position() - start));
    }

    /** The one's complement sum of the 16-bit halves of whole words. */
    private static int sum(ByteBuffer packet) {
        long sum = 0;
        for (int at = 0; at < packet.limit(); at += Integer.BYTES) {
            sum += Integer.toUnsignedLong(packet.getInt(at));
        }
        while (sum > ALL_ONES) {
            sum = (sum & ALL_ONES) + (sum >>> Short.SIZE);
        }
        return (int) sum;
    }

    private record Header(int flags, int type, int sendTtl) {
        static Header read(WireReader in) throws MalformedMessageException {
            ByteBuffer whole = in.peekRest();
            int versionAndFlags = in.u8();
            if (versionAndFlags >>> 4 != VERSION) {
                throw in.malformed(DecodeError.BAD_VERSION);
            }
            int type = in.u8();
            if (in.u16() != NO_CHECKSUM && sum(whole) != ALL_ONES) {
                throw in.malformed(DecodeError.BAD_CHECKSUM);
            }
            int sendTtl = in.u8();
            in.skip(3);
            return new Header(versionAndFlags & 0x0F, type, sendTtl);
        }

        /** Fills in the blank header of a packet whose body is in place. */
        void writeOver(ByteBuffer packet) {
            packet.put(0, (byte) (VERSION << 4 | flags)).put(1, (byte) type);
            seal(packet.put(4, (byte) sendTtl).put(5, (byte) 0));
        }
    }
}
