package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * SENDER_TSPEC: the traffic that the sender will send (RFC 2210 §3.1).
 *
 * <pre>
 * | version 0 header | service 1 header | parameter 127 header | token bucket | further parameters |      C-Type 2
 * </pre>
 */
public record SenderTspec(TokenBucket tokenBucket, Octets furtherParameters) implements RsvpObject {
    public SenderTspec {
        Fields.requireWholeWords("parameters", furtherParameters.length());
    }

    public SenderTspec(TokenBucket tokenBucket) {
        this(tokenBucket, Octets.EMPTY);
    }

    static @Nullable SenderTspec read(int cType, WireReader in) throws MalformedMessageException {
        if (!IntServ.startsWithTokenBucket(cType, in)) {
            return null;
        }
        IntServ.readVersion(in);
        IntServ.readEnclosingHeader(in);
        return new SenderTspec(IntServ.readTokenBucket(in), in.rest());
    }

    @Override
    public int classNum() {
        return ObjectClass.SENDER_TSPEC.number;
    }

    @Override
    public int cType() {
        return IntServ.C_TYPE;
    }

    @Override
    public int contentsLength() {
        return IntServ.TOKEN_BUCKET_DATA_LENGTH + furtherParameters.length();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        IntServ.writeTokenBucketData(out, IntServ.GENERAL_INFORMATION, tokenBucket, furtherParameters);
    }
}
