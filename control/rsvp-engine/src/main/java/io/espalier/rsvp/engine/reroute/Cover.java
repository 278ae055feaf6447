package io.espalier.rsvp.engine.reroute;

import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The backup of one sub-LSP.
 *
 * @param bypass null for a detour
 * @param route the explicit route of the backup's Path
 * @param label over a bypass, the merge point's
 * @param flags what the recorded route says of it
 */
record Cover(@Nullable BypassTunnel bypass, List<ExplicitHop> route, int label, int flags) {
    boolean avoidsNode() {
        return (flags & RecordedHop.Address.NODE_PROTECTION) != 0;
    }
}
