package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * FLOWSPEC: the service and the traffic that are reserved (RFC 2210 §3.2). The RSpec of the guaranteed service is
 * among the further parameters.
 *
 * <pre>
 * | version 0 header | service header | parameter 127 header | token bucket | further parameters |      C-Type 2
 * </pre>
 */
public record Flowspec(int service, TokenBucket tokenBucket, Octets furtherParameters) implements RsvpObject {
    public static final int GUARANTEED = 2;
    public static final int CONTROLLED_LOAD = 5;

    public Flowspec {
        Fields.requireUnsigned("a service number", service, 8);
        Fields.requireWholeWords("parameters", furtherParameters.length());
    }

    public static Flowspec controlledLoad(TokenBucket tokenBucket) {
        return new Flowspec(CONTROLLED_LOAD, tokenBucket, Octets.EMPTY);
    }

    static @Nullable Flowspec read(int cType, WireReader in) throws MalformedMessageException {
        if (!IntServ.startsWithTokenBucket(cType, in)) {
            return null;
        }
        IntServ.readVersion(in);
        return new Flowspec(IntServ.readEnclosingHeader(in), IntServ.readTokenBucket(in), in.rest());
    }

    @Override
    public int classNum() {
        return ObjectClass.FLOWSPEC.number;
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
        IntServ.writeTokenBucketData(out, service, tokenBucket, furtherParameters);
    }
}
