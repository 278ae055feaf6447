package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.DecodeError;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;

/**
 * The framing that TSPEC, FLOWSPEC and ADSPEC share (RFC 2210 appendix 1). The data as a whole, each service in it and
 * each parameter of a service begin with the same kind of header, which counts the words that follow it.
 *
 * <pre>
 * | Version, Service or Parameter Number (8) | Flags (8) | Words (16) |
 * </pre>
 */
final class IntServ {
    static final int C_TYPE = 2;
    static final int HEADER_LENGTH = 4;
    static final int GENERAL_INFORMATION = 1;

    /** The three headers and the five words of a token bucket. */
    static final int TOKEN_BUCKET_DATA_LENGTH = 32;

    private static final int TOKEN_BUCKET_PARAMETER = 127;
    private static final int TOKEN_BUCKET_LENGTH = 20;

    private IntServ() {}

    /** Whether the data begins with a token bucket, as that of every service used for traffic engineering does. */
    static boolean startsWithTokenBucket(int cType, WireReader in) {
        return cType == C_TYPE
                && in.remaining() >= TOKEN_BUCKET_DATA_LENGTH
                && in.peekRest().get(2 * HEADER_LENGTH) == TOKEN_BUCKET_PARAMETER;
    }

    /** Reads a header that must cover all the rest of the object, and gives its number. */
    static int readEnclosingHeader(WireReader in) throws MalformedMessageException {
        int number = in.u8();
        if (in.skip(1).u16() * Integer.BYTES != in.remaining()) {
            throw in.malformed(DecodeError.BAD_INTSERV_DATA);
        }
        return number;
    }

    static void readVersion(WireReader in) throws MalformedMessageException {
        if (readEnclosingHeader(in) >>> 4 != 0) {
            throw in.malformed(DecodeError.BAD_INTSERV_DATA);
        }
    }

    /** Takes the next service or parameter, with its header. */
    static WireReader next(WireReader in) throws MalformedMessageException {
        return in.part(HEADER_LENGTH + (in.peekWord() & 0xFFFF) * Integer.BYTES, DecodeError.BAD_INTSERV_DATA);
    }

    static TokenBucket readTokenBucket(WireReader service) throws MalformedMessageException {
        WireReader in = next(service).skip(HEADER_LENGTH);
        return in.finish(new TokenBucket(in.float32(), in.float32(), in.float32(), in.word(), in.word()));
    }

    static void writeHeader(ByteBuffer out, int number, int flags, int followingBytes) {
        out.put((byte) number).put((byte) flags).putShort((short) (followingBytes / Integer.BYTES));
    }

    static void writeTokenBucketData(ByteBuffer out, int service, TokenBucket bucket, Octets furtherParameters) {
        int length = TOKEN_BUCKET_DATA_LENGTH + furtherParameters.length();
        writeHeader(out, 0, 0, length - HEADER_LENGTH);
        writeHeader(out, service, 0, length - 2 * HEADER_LENGTH);
        writeHeader(out, TOKEN_BUCKET_PARAMETER, 0, TOKEN_BUCKET_LENGTH);
        out.putFloat(bucket.rate()).putFloat(bucket.size()).putFloat(bucket.peakRate());
        out.putInt(bucket.minimumPolicedUnit()).putInt(bucket.maximumPacketSize());
        furtherParameters.writeTo(out);
    }
}
