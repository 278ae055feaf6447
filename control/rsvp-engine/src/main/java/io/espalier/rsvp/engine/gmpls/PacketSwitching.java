package io.espalier.rsvp.engine.gmpls;

import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.LabelSet;
import io.espalier.rsvp.codec.object.Protection;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.PathState;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Accepts what a packet switch can do, and refuses the rest with the error that RFC 3473 gives. */
public final class PacketSwitching implements Extension {
    @Override
    public @Nullable RsvpError vet(PathState path) {
        PathAttributes attributes = path.attributes();
        if (attributes.labelRequest() instanceof LabelRequest.Generalized request) {
            if (!request.isPacketSwitched()) {
                return RsvpError.UNSUPPORTED_SWITCHING_TYPE;
            }
            if (request.encodingType() != LabelRequest.Generalized.PACKET_ENCODING) {
                return RsvpError.UNSUPPORTED_ENCODING;
            }
        }
        Protection protection = attributes.find(Protection.class);
        if (protection != null
                && protection.linkFlags() != 0
                && (protection.linkFlags() & Protection.UNPROTECTED) == 0) {
            return RsvpError.UNSUPPORTED_LINK_PROTECTION;
        }
        AcceptableLabels labels = AcceptableLabels.of(attributes);
        if (labels == null) {
            return null;
        }
        // The LSP's other sub-groups may have fixed the label already.
        Inlet inlet = path.upstream().inlet();
        boolean satisfiable =
                inlet == null ? labels.from(Label.FIRST_UNRESERVED) >= 0 : labels.from(inlet.label()) == inlet.label();
        return satisfiable ? null : RsvpError.BAD_LABEL_SET;
    }

    @Override
    public @Nullable IntUnaryOperator acceptableLabels(PathState path) {
        AcceptableLabels labels = AcceptableLabels.of(path.attributes());
        return labels == null ? null : labels::from;
    }

    /** A router that swaps labels passes no label set on. */
    @Override
    public List<RsvpObject> pathObjects(PathState path, SubGroup outgoing, List<RsvpObject> objects) {
        return Parts.find(objects, LabelSet.class) == null
                ? objects
                : objects.stream()
                        .filter(object -> !(object instanceof LabelSet))
                        .toList();
    }
}
