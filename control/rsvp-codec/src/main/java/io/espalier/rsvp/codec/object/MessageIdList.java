package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * MESSAGE_ID_LIST: the messages that an Srefresh stands for (RFC 2961 §5.1).
 *
 * <pre>
 * | reserved (8) | Epoch (24) | Message_Identifier (32) | ... |      C-Type 1
 * </pre>
 */
public record MessageIdList(int epoch, List<Integer> identifiers) implements RsvpObject {
    public MessageIdList {
        Fields.requireUnsigned("an epoch", epoch, 24);
        identifiers = List.copyOf(identifiers);
    }

    static MessageIdList read(WireReader in) throws MalformedMessageException {
        return new MessageIdList(in.skip(1).u24(), in.all(WireReader::word));
    }

    @Override
    public int classNum() {
        return ObjectClass.MESSAGE_ID_LIST.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return 4 + 4 * identifiers.size();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt(epoch);
        identifiers.forEach(out::putInt);
    }
}
