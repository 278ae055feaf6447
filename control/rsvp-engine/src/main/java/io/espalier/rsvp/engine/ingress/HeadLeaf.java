package io.espalier.rsvp.engine.ingress;

import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.message.SystemErrors;
import io.espalier.rsvp.engine.snapshot.Snapshots;
import io.espalier.rsvp.engine.status.Failure;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.time.Timer;
import io.espalier.rsvp.engine.time.Timers;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One leaf of one LSP at its ingress. While it fails it is withdrawn, and signalled afresh at growing intervals. */
final class HeadLeaf extends Timer {
    private static final long FIRST_RETRY_NS = Duration.ofMillis(250).toNanos();
    private static final long SLOWEST_RETRY_NS = Duration.ofSeconds(8).toNanos();
    private static final int MOST_DOUBLINGS = 8;

    private final HeadLsp owner;
    private Leaf leaf;
    private @Nullable SubLsp current;
    /** The sub-LSP that carries the traffic until {@link #current} is up (RFC 4875 §14.2). */
    private @Nullable SubLsp previous;

    private LeafStatus.State state = LeafStatus.State.PENDING;
    private @Nullable ErrorSpec lastError;
    /** Whether its path has changed since its last error, which makes even the same error news. */
    private boolean rerouted;

    private int failures;
    private long upSinceNs;

    HeadLeaf(HeadLsp owner, Leaf leaf) {
        this.owner = owner;
        this.leaf = leaf;
    }

    Leaf leaf() {
        return leaf;
    }

    boolean isUp() {
        return state == LeafStatus.State.UP;
    }

    boolean isPending() {
        return state == LeafStatus.State.PENDING;
    }

    /** Why it is down, if it is. */
    @Nullable
    ErrorSpec failure() {
        return state == LeafStatus.State.DOWN ? lastError : null;
    }

    /** Whether this sub-LSP carried its traffic, and does so no more. */
    boolean hasLost(SubLsp subLsp) {
        return isUp() && subLsp.equals(previous != null ? previous : current) && !subLsp.isUp();
    }

    /** Signals the leaf in a new sub-group. If it is up, the old one stays until the new one is answered. */
    void signal(Leaf wanted) {
        rerouted |= !leaf.equals(wanted);
        leaf = wanted;
        timers().cancel(this);
        if (previous == null
                && current != null
                && current.isUp()
                && !owner.lsp().id().isPointToPoint()) {
            previous = current;
        } else {
            withdraw(current);
        }
        current = leaf.obstacle() == null ? owner.signal(leaf) : null;
        if (leaf.isAwaitingPath()) {
            review();
        } else if (leaf.obstacle() != null) {
            fail(owner.lsp().error(RsvpError.NO_ROUTE));
            stopRetrying();
        } else if (current == null) {
            fail(owner.lsp().error(SystemErrors.NO_SUB_GROUP));
        }
    }

    /** Does not wait out the back-off, if what failed the leaf was at this router. */
    void retryIfFailedHere() {
        if (isSet() && lastError != null && owner.lsp().node().isLocal(lastError.node())) {
            timers().setNoLaterThan(this, FIRST_RETRY_NS / 2);
        }
    }

    /** Brings the state into line with the sub-LSPs. */
    void review() {
        if (current != null && current.isUp()) {
            timers().cancel(this);
            withdraw(previous);
            previous = null;
            become(LeafStatus.State.UP);
        } else if (isUp() && (previous == null || !previous.isUp())) {
            // The Path stays for now: a PathErr with the cause may follow, or the reservation may come back.
            lastError = owner.lsp().error(SystemErrors.RESERVATION_LOST);
            withdraw(previous);
            previous = null;
            backOff();
            become(LeafStatus.State.DOWN);
        }
    }

    void failed(SubLsp subLsp, ErrorSpec error) {
        if (subLsp.equals(previous)) {
            withdraw(previous);
            previous = null;
            review();
        } else if (subLsp.equals(current)) {
            fail(error);
        }
    }

    /** Withdraws the leaf altogether, for a failure that may have been another's. */
    void failWhole(ErrorSpec error, long retryNs) {
        withdraw(previous);
        previous = null;
        fail(error);
        timers().set(this, retryNs);
    }

    long nextRetryNs() {
        return isSet() ? dueNs() - timers().nowNs() : FIRST_RETRY_NS;
    }

    /** Stops signalling the leaf. */
    void remove() {
        stopRetrying();
        withdraw(previous);
        withdraw(current);
    }

    void stopRetrying() {
        timers().cancel(this);
    }

    LeafStatus status() {
        SubLsp carrying = previous != null ? previous : current;
        return new LeafStatus(
                leaf.to(),
                state,
                Snapshots.protection(carrying == null ? 0 : carrying.protectionFlags()),
                carrying == null ? List.of() : Snapshots.recordedRoute(carrying),
                explained(SubLsp.failure(lastError)),
                isSet() ? Duration.ofNanos(Math.max(0, nextRetryNs())) : null);
    }

    @Override
    protected void expire() {
        signal(leaf);
    }

    private @Nullable Failure explained(@Nullable Failure failure) {
        String obstacle = leaf.obstacle();
        return failure == null || obstacle == null || leaf.isAwaitingPath()
                ? failure
                : new Failure(failure.code(), failure.value(), obstacle, failure.reporter());
    }

    private void fail(ErrorSpec error) {
        boolean news = state == LeafStatus.State.DOWN && (rerouted || !error.equals(lastError));
        rerouted = false;
        lastError = error;
        withdraw(current);
        current = null;
        backOff();
        if (previous == null) {
            become(LeafStatus.State.DOWN);
        }
        if (news) {
            owner.lsp().report(LspEvent.Kind.LEAF_DOWN, leaf.to(), error);
        }
    }

    private void backOff() {
        if (isUp() && previous == null && timers().nowNs() - upSinceNs > SLOWEST_RETRY_NS) {
            failures = 0;
        }
        if (!isSet()) {
            long meanNs = Math.min(SLOWEST_RETRY_NS, FIRST_RETRY_NS << Math.min(failures++, MOST_DOUBLINGS));
            timers().set(this, owner.lsp().node().jittered(meanNs));
        }
    }

    private void become(LeafStatus.State newState) {
        if (newState != state) {
            int change = newState == LeafStatus.State.UP ? 1 : isUp() ? -1 : 0;
            state = newState;
            upSinceNs = timers().nowNs();
            owner.lsp()
                    .report(
                            isUp() ? LspEvent.Kind.LEAF_UP : LspEvent.Kind.LEAF_DOWN,
                            leaf.to(),
                            isUp() ? null : lastError);
            owner.leafChanged(this, change);
        }
    }

    private void withdraw(@Nullable SubLsp subLsp) {
        if (subLsp != null) {
            owner.withdraw(subLsp);
        }
    }

    private Timers timers() {
        return owner.lsp().node().timers();
    }
}
