package io.espalier.rsvp.engine.segment;

import io.espalier.rsvp.engine.config.Segment;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way to a far end, and the segments that run along it. There are several only while a tree that needs one to itself
 * is being replaced; they have one session, and so share their bandwidth as the tree's LSPs do.
 */
final class Corridor {
    private final Carriage carriage;
    private final int tunnelId;
    private final boolean exclusive;
    private final @Nullable Runnable onUnused;
    private final List<SegmentLsp> lsps = new ArrayList<>(1);

    /**
     * @param exclusive whether a segment carries only one LSP
     * @param onUnused run when its last segment has gone idle; null keeps that segment standing
     */
    Corridor(Carriage carriage, int tunnelId, boolean exclusive, @Nullable Runnable onUnused) {
        this.carriage = carriage;
        this.tunnelId = tunnelId;
        this.exclusive = exclusive;
        this.onUnused = onUnused;
    }

    int tunnelId() {
        return tunnelId;
    }

    boolean holds(SegmentLsp lsp) {
        return lsps.contains(lsp);
    }

    SegmentLsp open(Segment segment) {
        SegmentLsp lsp = new SegmentLsp(this, carriage, segment);
        lsps.add(lsp);
        return lsp;
    }

    /** The segment for an LSP; null if another tunnel has the corridor to itself. */
    @Nullable
    SegmentLsp lspFor(LspId user, Segment wanted) {
        SegmentLsp free = null;
        for (SegmentLsp lsp : lsps) {
            LspId owner = exclusive ? lsp.owner() : null;
            if (user.equals(owner)) {
                return lsp;
            }
            if (owner != null && !owner.session().equals(user.session())) {
                return null;
            }
            free = owner == null && free == null && lsp.segment().equals(wanted) ? lsp : free;
        }
        return free != null ? free : open(wanted);
    }

    void update(Segment segment) {
        lsps.forEach(lsp -> lsp.update(segment));
    }

    void stopWaiting(SubLsp subLsp) {
        lsps.forEach(lsp -> lsp.stopWaiting(subLsp));
    }

    void idle(SegmentLsp lsp) {
        if (onUnused != null || lsps.size() > 1) {
            lsps.remove(lsp);
            lsp.close();
        }
        if (onUnused != null && lsps.isEmpty()) {
            close();
            onUnused.run();
        }
    }

    void close() {
        List<SegmentLsp> closing = List.copyOf(lsps);
        lsps.clear();
        closing.forEach(SegmentLsp::close);
        carriage.tunnels().releaseTunnelId(tunnelId);
    }
}
