package io.espalier.rsvp.codec.object;

import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.WireReader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** RECOVERY_LABEL: a label that was in use before a restart (RFC 3473 §9.5.1), laid out as a {@link Label}. */
public record RecoveryLabel(Label label) implements RsvpObject {
    static @Nullable RecoveryLabel read(int cType, WireReader in) throws MalformedMessageException {
        Label label = Label.read(cType, in);
        return label == null ? null : new RecoveryLabel(label);
    }

    @Override
    public int classNum() {
        return ObjectClass.RECOVERY_LABEL.number;
    }

    @Override
    public int cType() {
        return label.cType();
    }

    @Override
    public int contentsLength() {
        return label.contentsLength();
    }

    @Override
    public void writeContents(ByteBuffer out) {
        label.writeContents(out);
    }
}
