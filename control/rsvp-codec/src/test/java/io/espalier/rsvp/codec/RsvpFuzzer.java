package io.espalier.rsvp.codec;

import io.espalier.rsvp.codec.wire.MalformedMessageException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Whatever the codec accepts can be sent on with the same meaning, and takes no more room than it came in. */
public final class RsvpFuzzer {
    private RsvpFuzzer() {}

    public static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        Samples.all().forEach(sample -> seeds.add(Samples.pathOf(Samples.bytes(sample.hex()))));
        seeds.add(RsvpCodec.encode(Samples.messageOfEveryObject()));
        seeds.add(Samples.bytes("100c 0000 ff00 0018 1001 0000 ff00 0008 1014 0000 ff00 0008"));
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] input) throws MalformedMessageException {
        check(input);
        if (input.length >= RsvpPacket.HEADER_LENGTH) {
            // With the right length and no checksum, a mutation gets past the header.
            check(ByteBuffer.wrap(input.clone())
                    .putShort(2, (short) 0)
                    .putShort(6, (short) input.length)
                    .array());
        }
    }

    private static void check(byte[] bytes) throws MalformedMessageException {
        RsvpPacket packet;
        try {
            packet = RsvpCodec.decode(bytes);
        } catch (MalformedMessageException refusal) {
            return;
        }
        if (packet.length() > bytes.length
                || !RsvpCodec.decode(RsvpCodec.encode(packet)).equals(packet)) {
            throw new AssertionError("encoding changes " + packet);
        }
    }
}
