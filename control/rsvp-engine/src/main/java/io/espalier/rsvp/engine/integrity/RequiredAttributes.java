package io.espalier.rsvp.engine.integrity;

import io.espalier.rsvp.codec.object.LspRequiredAttributes;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.wire.Tlv;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.PathState;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Refuses an LSP that requires something which this router does not do. */
public final class RequiredAttributes implements Extension {
    @Override
    public @Nullable RsvpError vet(PathState path) {
        if (!path.lsp().node().options().integrity() && Integrity.isRequired(path)) {
            return RsvpError.UNSUPPORTED_LSP_INTEGRITY;
        }
        LspRequiredAttributes required = path.attributes().find(LspRequiredAttributes.class);
        if (required == null) {
            return null;
        }
        for (Tlv tlv : required.tlvs()) {
            if (!AttributeFlags.isCarriedBy(tlv)) {
                return new RsvpError(RsvpError.UNKNOWN_ATTRIBUTES_TLV, tlv.type());
            }
        }
        OptionalInt unknown = required.flags()
                .bitNumbers()
                .filter(bit -> bit != AttributeFlags.LSP_INTEGRITY_REQUIRED && bit != AttributeFlags.LSP_STITCHING)
                .findFirst();
        return unknown.isEmpty()
                ? null
                : new RsvpError(RsvpError.UNKNOWN_ATTRIBUTES_BIT, Math.min(unknown.getAsInt(), 0xFFFF));
    }
}
