package io.espalier.rsvp.engine.reroute;

import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The detours that start at this router. */
final class Detours {
    private final Trees trees;
    private final Map<LspId, DetourLsp> byId = new HashMap<>();

    Detours(Trees trees) {
        this.trees = trees;
    }

    /** The detour of an LSP round a next hop, if it has one. */
    @Nullable
    DetourLsp find(Lsp lsp, Neighbor avoided) {
        DetourLsp detour = byId.get(idOf(lsp, avoided));
        return detour != null && detour.avoided().equals(avoided) ? detour : null;
    }

    /** Whether this router has an address to signal that detour under, which no other LSP of the kin has taken. */
    boolean canOpen(Lsp lsp, Neighbor avoided) {
        Lsp holder = trees.find(idOf(lsp, avoided));
        return find(lsp, avoided) != null
                || holder == null
                || (holder.isDetour() && holder.leaves().isEmpty() && !byId.containsKey(holder.id()));
    }

    DetourLsp open(PathState ofProtected, Neighbor avoided) {
        DetourLsp detour = byId.computeIfAbsent(
                idOf(ofProtected.lsp(), avoided),
                id -> new DetourLsp(trees, id, avoided, ofProtected.attributes(), closed -> byId.remove(id, closed)));
        detour.protect(ofProtected.attributes());
        return detour;
    }

    private static LspId idOf(Lsp lsp, Neighbor avoided) {
        return lsp.id().withSender(avoided.localAddress());
    }
}
