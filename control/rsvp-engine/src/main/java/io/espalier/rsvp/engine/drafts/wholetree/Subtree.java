package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One LSP's messages at this router. They are derived as a whole, once in each poll in which its state has changed. */
final class Subtree extends Timer {
    /** A neighbour has several Paths for one LSP only while the name changes. */
    private static final int MOST_NAMES = 8;

    private final Speaker speaker;
    private final LspId id;
    /** The newest last. */
    private final List<Incoming> incoming = new ArrayList<>(1);

    private final Map<Adjacency, NextHop> nextHops = new LinkedHashMap<>(2);

    Subtree(Speaker speaker, LspId id) {
        this.speaker = speaker;
        this.id = id;
    }

    Speaker speaker() {
        return speaker;
    }

    Trees trees() {
        return speaker.trees();
    }

    LspId id() {
        return id;
    }

    @Nullable
    Lsp lsp() {
        return trees().find(id);
    }

    void touch() {
        trees().node().timers().setNoLaterThan(this, 0);
    }

    void report(LspEvent.Kind kind) {
        Lsp lsp = lsp();
        if (lsp != null) {
            lsp.report(kind, null, null);
        }
    }

    /** The Path that says what this neighbour wants now. */
    @Nullable
    Incoming newestFrom(Neighbor neighbor) {
        List<Incoming> all = allFrom(neighbor);
        return all.isEmpty() ? null : all.get(all.size() - 1);
    }

    @Nullable
    Incoming newestOf(PathState path) {
        Inbound previous = path.upstream().adjacency();
        return previous == null ? null : newestFrom(previous.neighbor());
    }

    /** Makes a Path the one that counts for its neighbour. */
    void promote(Incoming path) {
        incoming.remove(path);
        incoming.add(path);
        List<Incoming> all = allFrom(path.from());
        if (all.size() > MOST_NAMES) {
            drop(all.get(0));
        }
    }

    /** Removes a Path. Its leaves go with it, unless another from the same neighbour lists them. */
    void remove(Incoming gone, LspEvent.Kind whatLeavesSee) {
        boolean counted = gone.equals(newestFrom(gone.from()));
        drop(gone);
        Incoming next = newestFrom(gone.from());
        PathState path = gone.path();
        if (next == null && path != null) {
            path.remove(whatLeavesSee);
        } else if (next != null && counted) {
            speaker.apply(next);
        }
        touch();
    }

    void timedOut(Incoming gone) {
        if (gone.path() != null) {
            trees().node().count(Counter.PATH_TIMEOUTS);
            report(LspEvent.Kind.TIMED_OUT);
        }
        remove(gone, LspEvent.Kind.LEAF_DOWN);
    }

    @Override
    protected void expire() {
        Lsp lsp = lsp();
        if (lsp != null && lsp.paths().stream().anyMatch(path -> path.isDownstreamStale() && !path.isRemoved())) {
            return; // That Path's derivation leads back here.
        }
        for (Branch branch : lsp == null ? List.<Branch>of() : List.copyOf(lsp.branches())) {
            if (!branch.subLsps().isEmpty()) {
                nextHops.computeIfAbsent(branch.adjacency(), adjacency -> new NextHop(this, adjacency))
                        .derive(branch);
            }
        }
        nextHops.values().removeIf(nextHop -> {
            boolean unused = nextHop.subLsps().isEmpty();
            if (unused) {
                nextHop.close();
            }
            return unused;
        });
        for (Incoming each : List.copyOf(incoming)) {
            PathState path = each.path();
            if (path == null) {
                drop(each);
            } else {
                Dialect dialect = speaker.dialect();
                each.answer(
                        path,
                        dialect,
                        dialect.mergesAnswers() && path.subLsps().stream().anyMatch(this::isAwaited));
            }
        }
        if (incoming.isEmpty() && nextHops.isEmpty()) {
            trees().node().timers().cancel(this);
            speaker.forget(this);
        }
    }

    private boolean isAwaited(SubLsp subLsp) {
        Branch branch = subLsp.branch();
        NextHop nextHop = branch == null ? null : nextHops.get(branch.adjacency());
        return !subLsp.isUp()
                && subLsp.error() == null
                && (subLsp.isReserved() || (nextHop != null && !nextHop.hasReplied()));
    }

    private List<Incoming> allFrom(Neighbor neighbor) {
        return incoming.stream().filter(each -> each.isFrom(neighbor)).toList();
    }

    private void drop(Incoming gone) {
        incoming.remove(gone);
        gone.close();
        speaker.closed(gone);
    }
}
