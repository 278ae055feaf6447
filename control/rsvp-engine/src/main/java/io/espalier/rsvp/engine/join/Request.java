package io.espalier.rsvp.engine.join;

import io.espalier.rsvp.engine.join.JoinStatus.State;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.TreeId;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** This router's wish to be a leaf of one tree. It asks until the tree has come or gone, and refreshes while it stays. */
final class Request extends Timer {
    private static final long FIRST_RETRY_NS = Duration.ofMillis(200).toNanos();
    private static final long SLOWEST_RETRY_NS = Duration.ofSeconds(5).toNanos();
    private static final int MOST_DOUBLINGS = 8;
    private static final int JOINS_BEFORE_DOUBT = 4;
    private static final int MOST_LEAVES = 7;

    // Damping: the hold doubles each time that the tree is given up again within the calm time.
    private static final long FIRST_HOLD_NS = Duration.ofMillis(500).toNanos();
    private static final long LONGEST_HOLD_NS = Duration.ofSeconds(8).toNanos();
    private static final long CALM_NS = Duration.ofSeconds(15).toNanos();

    private enum Phase {
        WANTING,
        HOLDING,
        LEAVING,
        /** Only the damping is remembered. */
        RESTING
    }

    private final Requests all;
    private final Node node;
    private final TreeId tree;
    private final Timer hold = Timer.of(this::leave);
    private Phase phase = Phase.RESTING;
    private @Nullable Failure error;
    private int tries;
    private int unanswered;
    private long holdNs;
    private long givenUpNs;

    Request(Requests all, Node node, TreeId tree) {
        this.all = all;
        this.node = node;
        this.tree = tree;
    }

    void want() {
        node.timers().cancel(hold);
        if (!isAsking()) {
            begin(JoinEvent.Kind.JOIN_SENT);
        }
        phase = Phase.WANTING;
    }

    void giveUp() {
        if (phase == Phase.WANTING) {
            phase = Phase.HOLDING;
            boolean flapping = holdNs > 0 && node.nowNs() - givenUpNs < CALM_NS;
            holdNs = flapping ? Math.min(2 * holdNs, LONGEST_HOLD_NS) : FIRST_HOLD_NS;
            givenUpNs = node.nowNs();
            node.timers().set(hold, holdNs);
        }
    }

    void treeArrived() {
        if (isAsking()) {
            error = null;
            unanswered = 0;
            // The tree's last LSP may have been on its way out, so a Join that has not gone yet still goes.
            if (tries > 0) {
                node.timers().set(this, nextRefreshNs());
            }
        }
    }

    /** @param pruned whether it was taken away on purpose */
    void treeWent(boolean pruned) {
        if (isAsking()) {
            tries = 0;
            node.timers().setNoLaterThan(this, node.jittered(FIRST_RETRY_NS));
        } else if (phase == Phase.LEAVING && pruned && tries > 0) {
            rest();
        }
    }

    void joinFailed(Failure failure) {
        if (isAsking() && !all.hasArrived(tree)) {
            unanswered = 0;
            if (!failure.equals(error)) {
                error = failure;
                all.report(JoinEvent.Kind.JOIN_FAILED, tree, failure);
            }
        }
    }

    /** Either error says that the ingress does not count this router among those that have joined. */
    void leaveFailed() {
        if (phase == Phase.LEAVING) {
            rest();
        }
    }

    JoinStatus status() {
        State state = switch (phase) {
            case WANTING -> progress();
            case HOLDING -> State.HOLDING;
            case LEAVING -> State.LEAVING;
            case RESTING -> State.IDLE;
        };
        return new JoinStatus(tree, all.post().ownAddress(tree), state, state == State.FAILED ? error : null, null);
    }

    @Override
    protected void expire() {
        if (isAsking()) {
            all.post().join(tree);
            if (all.hasArrived(tree)) {
                node.timers().set(this, nextRefreshNs());
            } else {
                if (unanswered < JOINS_BEFORE_DOUBT && ++unanswered == JOINS_BEFORE_DOUBT) {
                    error = null;
                    all.report(JoinEvent.Kind.JOIN_UNANSWERED, tree, null);
                }
                retry();
            }
        } else if (phase == Phase.RESTING) {
            all.forget(tree);
        } else if (tries < MOST_LEAVES) {
            all.post().leave(tree);
            retry();
        } else {
            rest();
        }
    }

    private State progress() {
        if (all.hasArrived(tree)) {
            return State.JOINED;
        }
        if (unanswered >= JOINS_BEFORE_DOUBT) {
            return State.UNANSWERED;
        }
        return error == null ? State.JOINING : State.FAILED;
    }

    private boolean isAsking() {
        return phase == Phase.WANTING || phase == Phase.HOLDING;
    }

    private void leave() {
        phase = Phase.LEAVING;
        begin(JoinEvent.Kind.LEAVE_SENT);
    }

    private void begin(JoinEvent.Kind kind) {
        error = null;
        tries = 0;
        unanswered = 0;
        node.timers().set(this, 0);
        all.report(kind, tree, null);
    }

    private void rest() {
        phase = Phase.RESTING;
        node.timers().set(this, CALM_NS);
    }

    private void retry() {
        if (tries > 0) {
            node.count(Counter.RETRANSMISSIONS);
        }
        long meanNs = Math.min(FIRST_RETRY_NS << tries, SLOWEST_RETRY_NS);
        tries = Math.min(tries + 1, MOST_DOUBLINGS);
        node.timers().set(this, Math.min(node.jittered(meanNs), nextRefreshNs()));
    }

    private long nextRefreshNs() {
        return node.jittered(all.post().ownRefresh().toNanos());
    }
}
