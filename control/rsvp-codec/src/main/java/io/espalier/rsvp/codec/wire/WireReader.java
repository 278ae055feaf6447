package io.espalier.rsvp.codec.wire;

import io.espalier.address.IpAddress;
import io.espalier.address.IpFamily;
import io.espalier.address.IpPrefix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads one length-delimited part of a message, and never past its end. Reading too much, or leaving something unread,
 * is reported as that part's length error.
 */
public final class WireReader {
    /** Decodes one item, taking at least one byte. */
    @FunctionalInterface
    public interface Decoder<T> {
        T read(WireReader in) throws MalformedMessageException;
    }

    private final ByteBuffer bytes;
    private final int start;
    private final int end;
    private final DecodeError lengthError;
    private int position;

    /** A reader of the buffer's remaining bytes, which leaves the buffer as it is. */
    public WireReader(ByteBuffer input) {
        this(input.slice(), 0, input.remaining(), DecodeError.TRUNCATED);
    }

    private WireReader(ByteBuffer bytes, int start, int end, DecodeError lengthError) {
        this.bytes = bytes;
        this.start = start;
        this.end = end;
        this.lengthError = lengthError;
        this.position = start;
    }

    /** Takes the next bytes as a part of their own, which must be one or more whole words. */
    public WireReader part(int length, DecodeError error) throws MalformedMessageException {
        if (length <= 0 || length != Fields.padded(length) || length > remaining()) {
            throw new MalformedMessageException(error, position);
        }
        position += length;
        return new WireReader(bytes, position - length, position, error);
    }

    /** The next word, left unread. Every header that holds a length is within one word. */
    public int peekWord() throws MalformedMessageException {
        require(Integer.BYTES);
        return bytes.getInt(position);
    }

    /** A view of all that is left, which stays unread. */
    public ByteBuffer peekRest() {
        return bytes.slice(position, remaining());
    }

    public int remaining() {
        return end - position;
    }

    public int u8() throws MalformedMessageException {
        return Byte.toUnsignedInt(bytes.get(take(Byte.BYTES)));
    }

    public int u16() throws MalformedMessageException {
        return Short.toUnsignedInt(bytes.getShort(take(Short.BYTES)));
    }

    public int u24() throws MalformedMessageException {
        return u8() << Short.SIZE | u16();
    }

    public int word() throws MalformedMessageException {
        return bytes.getInt(take(Integer.BYTES));
    }

    public float float32() throws MalformedMessageException {
        return Float.intBitsToFloat(word());
    }

    public IpAddress address(IpFamily family) throws MalformedMessageException {
        if (family == IpFamily.IPV4) {
            return IpAddress.ipv4(word());
        }
        int at = take(family.bytes());
        return IpAddress.ipv6(bytes.getLong(at), bytes.getLong(at + Long.BYTES));
    }

    /** An address followed by a one-byte prefix length. */
    public IpPrefix prefix(IpFamily family) throws MalformedMessageException {
        IpAddress address = address(family);
        int length = u8();
        if (length > family.bits()) {
            throw malformed(DecodeError.BAD_PREFIX_LENGTH);
        }
        return new IpPrefix(address, length);
    }

    public Octets octets(int length) throws MalformedMessageException {
        int at = take(length);
        byte[] copy = new byte[length];
        bytes.get(at, copy);
        return new Octets(copy);
    }

    public Octets rest() throws MalformedMessageException {
        return remaining() == 0 ? Octets.EMPTY : octets(remaining());
    }

    /** Passes over reserved or already known bytes. */
    public WireReader skip(int length) throws MalformedMessageException {
        take(length);
        return this;
    }

    /** Decodes items until this part is used up. */
    public <T> List<T> all(Decoder<T> decoder) throws MalformedMessageException {
        List<T> items = new ArrayList<>();
        while (remaining() > 0) {
            items.add(decoder.read(this));
        }
        return items;
    }

    /** Hands back what was decoded from this part, provided that it accounts for every byte. */
    public <T> T finish(T decoded) throws MalformedMessageException {
        if (remaining() > 0) {
            throw malformed(lengthError);
        }
        return decoded;
    }

    /** An error placed at the start of this part. */
    public MalformedMessageException malformed(DecodeError error) {
        return new MalformedMessageException(error, start);
    }

    private int take(int length) throws MalformedMessageException {
        require(length);
        position += length;
        return position - length;
    }

    private void require(int length) throws MalformedMessageException {
        if (length < 0 || length > remaining()) {
            throw malformed(lengthError);
        }
    }
}
