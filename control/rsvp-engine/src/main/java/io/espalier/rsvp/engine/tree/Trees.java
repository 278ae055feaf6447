package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every LSP at this router, and the agenda of those whose consequences have yet to be derived. */
public final class Trees {
    private final Node node;
    private final Map<LspId, Lsp> lsps = new LinkedHashMap<>();
    private final List<Extension> extensions = new ArrayList<>();
    private final Deque<PathState> changedPaths = new ArrayDeque<>();
    private final Deque<Lsp> changedLsps = new ArrayDeque<>();
    private final Map<LspId.Kin, List<Lsp>> kin = new HashMap<>();
    private int subLspsOfNeighbors;
    private int subGroupOffset;

    public Trees(Node node) {
        this.node = node;
    }

    public Node node() {
        return node;
    }

    public void extend(Extension extension) {
        extensions.add(extension);
    }

    public List<Extension> extensions() {
        return extensions;
    }

    public Collection<Lsp> all() {
        return Collections.unmodifiableCollection(lsps.values());
    }

    public @Nullable Lsp find(LspId id) {
        return lsps.get(id);
    }

    /** The LSPs that differ from this one at most in their sender: itself, and those that it backs up or that back it up. */
    public List<Lsp> kin(LspId id) {
        return kin.getOrDefault(id.kin(), List.of());
    }

    /** Has new LSPs number their sub-groups from here on, away from those that neighbours hold from before a restart. */
    public void offsetSubGroups(int offset) {
        subGroupOffset = offset;
    }

    /** Finds an LSP, or begins to hold state for it. */
    public Lsp open(LspId id, PathAttributes attributes) {
        Lsp lsp = lsps.get(id);
        if (lsp == null) {
            SessionAttribute named = attributes.sessionAttribute();
            boolean detour = attributes.find(Detour.class) != null;
            lsp = new Lsp(this, id, (named == null ? "" : named.name().text()) + (detour ? " (detour)" : ""), detour);
            lsps.put(id, lsp);
            kin.computeIfAbsent(id.kin(), key -> new ArrayList<>(1)).add(lsp);
            lsp.report(LspEvent.Kind.LSP_CREATED, null, null);
        }
        return lsp;
    }

    /** How many more sub-LSPs a neighbour may set up. */
    public int subLspsLeft(Neighbor from) {
        return Math.min(
                node.options().maxSubLsps() - subLspsOfNeighbors,
                node.options().maxSubLspsPerNeighbor() - from.subLsps());
    }

    public boolean hasWork() {
        return !changedPaths.isEmpty() || !changedLsps.isEmpty();
    }

    public @Nullable PathState nextChangedPath() {
        PathState path = changedPaths.poll();
        if (path != null) {
            path.onAgenda = false;
        }
        return path;
    }

    public @Nullable Lsp nextChangedLsp() {
        Lsp lsp = changedLsps.poll();
        if (lsp != null) {
            lsp.onAgenda = false;
        }
        return lsp;
    }

    int subGroupOffset() {
        return subGroupOffset;
    }

    void note(PathState path) {
        if (!path.onAgenda) {
            path.onAgenda = true;
            changedPaths.add(path);
        }
    }

    void note(Lsp lsp) {
        if (!lsp.onAgenda) {
            lsp.onAgenda = true;
            changedLsps.add(lsp);
        }
    }

    void countSubLsps(Neighbor from, int change) {
        from.countSubLsps(change);
        subLspsOfNeighbors += change;
    }

    void remove(Lsp lsp) {
        if (lsps.remove(lsp.id(), lsp)) {
            kin.computeIfPresent(
                    lsp.id().kin(), (key, related) -> related.remove(lsp) && related.isEmpty() ? null : related);
            lsp.report(LspEvent.Kind.LSP_REMOVED, null, null);
        }
    }
}
