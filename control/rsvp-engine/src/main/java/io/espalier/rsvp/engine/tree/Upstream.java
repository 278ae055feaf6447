package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where an LSP comes from: a previous hop, or the tunnel at its ingress. A label and its branches belong to an upstream,
 * not to the LSP, since a tree may cross itself (RFC 4875 §18).
 */
public final class Upstream {
    private final Lsp lsp;
    private final @Nullable Inbound adjacency;
    private final Map<SubGroup, PathState> paths = new LinkedHashMap<>(2);
    private final Map<Outlet, Feed> feeds = new LinkedHashMap<>(2);
    private @Nullable Head head;
    private @Nullable Inlet inlet;
    private @Nullable Set<PathState> held;
    private int unreserved;

    Upstream(Lsp lsp, @Nullable Inbound adjacency, @Nullable Head head) {
        this.lsp = lsp;
        this.adjacency = adjacency;
        this.head = head;
    }

    public Lsp lsp() {
        return lsp;
    }

    /** Null at the ingress. */
    public @Nullable Inbound adjacency() {
        return adjacency;
    }

    /** Null but at the ingress. */
    public @Nullable Head head() {
        return head;
    }

    public Collection<PathState> paths() {
        return paths.values();
    }

    public @Nullable PathState path(SubGroup group) {
        return paths.get(group);
    }

    public Collection<Feed> feeds() {
        return feeds.values();
    }

    public @Nullable Feed feed(Outlet outlet) {
        return feeds.get(outlet);
    }

    /** Whether any of its leaves ends here or has been answered. */
    public boolean isReserved() {
        return feeds.values().stream().anyMatch(Feed::isReserved);
    }

    /** Whether its previous hop is down, and no backup has taken its place. */
    public boolean isCutOff() {
        return adjacency != null
                && !adjacency.isUp()
                && paths.values().stream().allMatch(path -> path.arrival() == null);
    }

    /** Whether every one of its leaves ends here or has been answered. */
    public boolean isFullyReserved() {
        return unreserved == 0;
    }

    /** Notes a Path whose Resv an extension holds back. */
    public void hold(PathState path) {
        held = held == null ? new LinkedHashSet<>() : held;
        held.add(path);
    }

    /** Has the Resv messages that were held back derived again. */
    public void releaseHeld() {
        if (held != null) {
            held.forEach(PathState::touch);
            held = null;
        }
    }

    public @Nullable Inlet inlet() {
        return inlet;
    }

    public void setInlet(@Nullable Inlet newInlet) {
        inlet = newInlet;
    }

    public PathState openPath(SubGroup group, PathAttributes attributes) {
        PathState path = new PathState(this, lsp.node().shared(group), attributes);
        paths.put(path.group(), path);
        return path;
    }

    /** Removes all its state, and tears down what lies beyond. */
    public void close(LspEvent.Kind whatLeavesSee) {
        head = null;
        List.copyOf(paths.values()).forEach(path -> path.remove(whatLeavesSee));
        lsp.touch();
    }

    boolean isUnused() {
        return head == null && paths.isEmpty();
    }

    void countUnreserved(int change) {
        unreserved += change;
    }

    void adopt(PathState path) {
        paths.put(path.group(), path);
    }

    void forget(PathState path) {
        paths.remove(path.group());
        if (held != null) {
            held.remove(path);
        }
        if (paths.isEmpty() || lsp.upstreams().size() > 1) {
            lsp.touch();
        }
    }

    Feed feedFor(Outlet outlet) {
        return feeds.computeIfAbsent(outlet, key -> new Feed(this, key));
    }

    void forget(Feed feed) {
        feeds.remove(feed.outlet());
        lsp.touch();
    }
}
