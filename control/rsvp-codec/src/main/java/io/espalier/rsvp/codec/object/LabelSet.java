package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.Fields;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * LABEL_SET: limits the labels that the next router may choose (RFC 3473 §2.6).
 *
 * <pre>
 * | Action (8) | reserved (10) | Label Type (14) | Subchannel (32) | ... |      C-Type 1
 * </pre>
 */
public record LabelSet(int action, int labelType, List<Integer> labels) implements RsvpObject {
    public static final int INCLUSIVE_LIST = 0;
    public static final int EXCLUSIVE_LIST = 1;
    public static final int INCLUSIVE_RANGE = 2;
    public static final int EXCLUSIVE_RANGE = 3;

    public LabelSet {
        Fields.requireUnsigned("a label set's action", action, 8);
        Fields.requireUnsigned("a label type", labelType, 14);
        labels = List.copyOf(labels);
    }

    static LabelSet read(WireReader in) throws MalformedMessageException {
        return new LabelSet(in.u8(), in.u24() & 0x3FFF, in.all(WireReader::word));
    }

    @Override
    public int classNum() {
        return ObjectClass.LABEL_SET.number;
    }

    @Override
    public int cType() {
        return 1;
    }

    @Override
    public int contentsLength() {
        return 4 + 4 * labels.size();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        out.putInt(action << 24 | labelType);
        labels.forEach(out::putInt);
    }
}
