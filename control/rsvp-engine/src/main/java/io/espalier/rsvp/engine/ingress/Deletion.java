package io.espalier.rsvp.engine.ingress;

import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/** An LSP whose deletion has been announced. It is torn down when every leaf has agreed (RFC 3473 §7.2.1). */
final class Deletion extends Timer {
    /** RFC 3473 §7.2.2: a leaf may not know ADMIN_STATUS. */
    private static final long PATIENCE_NS = Duration.ofSeconds(30).toNanos();

    private final HeadLsp lsp;
    private final Set<PathState> unconfirmed = new HashSet<>();

    Deletion(HeadLsp lsp) {
        this.lsp = lsp;
        lsp.leave();
        lsp.setAdminStatus(new AdminStatus(AdminStatus.REFLECT | AdminStatus.DELETION_IN_PROGRESS));
        unconfirmed.addAll(lsp.upstream().paths());
        lsp.lsp().node().timers().set(this, unconfirmed.isEmpty() ? 0 : PATIENCE_NS);
    }

    /** Whether a leaf starts the deletion of its own sub-LSP. */
    static boolean isAskedIn(ResvState resv) {
        return says(resv, AdminStatus.REFLECT) && says(resv, AdminStatus.DELETION_IN_PROGRESS);
    }

    void pathChanged(PathState path) {
        boolean agreed = path.subLsps().stream()
                .map(SubLsp::resv)
                .allMatch(resv -> resv == null || says(resv, AdminStatus.DELETION_IN_PROGRESS));
        if (agreed && unconfirmed.remove(path) && unconfirmed.isEmpty()) {
            lsp.lsp().node().timers().set(this, 0);
        }
    }

    @Override
    protected void expire() {
        lsp.close();
    }

    private static boolean says(ResvState resv, int bit) {
        AdminStatus status = resv.find(AdminStatus.class);
        return status != null && status.has(bit);
    }
}
