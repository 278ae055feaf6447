package io.espalier.rsvp.engine.integrity;

import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.PathFault;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Refusal;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * LSP integrity away from the ingress. It works on one upstream at a time: where a tree crosses itself, two routers
 * would otherwise each wait for the other's Resv.
 */
public final class Integrity implements Extension {
    private final Set<Upstream> waiting = new HashSet<>();

    static boolean isRequired(PathState path) {
        return path.attributes().hasFlag(AttributeFlags.LSP_INTEGRITY_REQUIRED);
    }

    /** RFC 4875 §6.2. */
    @Override
    public boolean holdsBack(PathState path) {
        boolean waits = !path.upstream().isFullyReserved() && isRequired(path);
        if (waits) {
            waiting.add(path.upstream());
        }
        return waits;
    }

    @Override
    public void derived(PathState path) {
        if (!waiting.isEmpty() && path.upstream().isFullyReserved() && waiting.remove(path.upstream())) {
            path.upstream().releaseHeld();
        }
    }

    @Override
    public void upstreamRemoved(Upstream upstream) {
        waiting.remove(upstream);
    }

    /** RFC 4875 §11.3: every branch is torn down, and every leaf is reported with Path_State_Removed. */
    @Override
    public boolean intercepts(PathFault fault) {
        Upstream upstream = fault.path().upstream();
        // A re-merge may yet be mended by a router upstream, which needs the other branches to stand.
        if (fault.isNotice()
                || upstream.adjacency() == null
                || !isRequired(fault.path())
                || fault.error().error().equals(RsvpError.RE_MERGE_DETECTED)) {
            return false;
        }
        ErrorSpec cause = fault.error();
        ErrorSpec removed = new ErrorSpec(
                cause.node(), cause.flags() | ErrorSpec.PATH_STATE_REMOVED, cause.error(), cause.interfaceId());
        PathErrors.sendOn(fault.narrowed(List.copyOf(fault.path().subLsps()), removed));
        for (PathState other : upstream.paths()) {
            if (!other.equals(fault.path())) {
                PathErrors.sendOn(
                        PathFault.found(other, List.copyOf(other.subLsps()), new Refusal(removed, List.of())));
            }
        }
        upstream.close(LspEvent.Kind.LEAF_DOWN);
        return true;
    }
}
