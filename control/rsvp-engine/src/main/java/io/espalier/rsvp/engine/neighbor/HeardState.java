package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The lifetime of Path or Resv state that a neighbour refreshes. */
public abstract class HeardState extends Timer {
    private static final long SHORTEST_LIFETIME_NS = Duration.ofMillis(500).toNanos();

    private final Neighbor neighbor;
    private @Nullable MessageId messageId;
    private long periodNs;
    private long heardNs;
    private long expiresNs;
    private boolean ended;

    protected HeardState(Neighbor neighbor) {
        this.neighbor = neighbor;
        neighbor.countHeard(1);
    }

    /** The neighbour has stopped refreshing the state. */
    protected abstract void timedOut();

    /** Takes note of a whole Path or Resv message. */
    public final void heard(TimeValues timeValues, @Nullable MessageId id) {
        identify(id);
        periodNs = Duration.ofMillis(timeValues.refreshPeriodMs()).toNanos();
        refreshed();
    }

    /** RFC 2205 §3.7: L = (K + 0.5) * 1.5 * R, with K = 3. */
    public static long lifetimeNs(long refreshNs) {
        return Math.max(SHORTEST_LIFETIME_NS, refreshNs / 4 * 21);
    }

    /** Takes note of a refresh, whole or in summary. */
    public void refreshed() {
        long lifetimeNs = lifetimeNs(periodNs);
        heardNs = neighbor.node().nowNs();
        expiresNs = heardNs + lifetimeNs;
        // The timer is not moved at each refresh: when it expires early, it sets itself again.
        neighbor.node().timers().setNoLaterThan(this, lifetimeNs);
    }

    public final boolean isFrom(Neighbor other) {
        return neighbor.equals(other);
    }

    /** Whether a message now would come too soon to be an ordinary refresh. */
    public final boolean isEarly() {
        return neighbor.node().nowNs() - heardNs < periodNs / 2;
    }

    /** RFC 2961 §4.5: whether a message has been overtaken by the one that this state came in. */
    public final boolean isNewerThan(@Nullable MessageId id) {
        return id != null
                && messageId != null
                && id.epoch() == messageId.epoch()
                && messageId.identifier() - id.identifier() > 0;
    }

    /** Accepts no more summary refreshes, so that the neighbour must send the whole message. */
    public final void doubt() {
        identify(null);
    }

    /** Lets the state end soon, unless a whole message renews it. */
    public final void expireWithin(long delayNs) {
        doubt();
        expiresNs = Math.min(expiresNs, neighbor.node().nowNs() + delayNs);
        neighbor.node().timers().setNoLaterThan(this, delayNs);
    }

    public final void end() {
        if (!ended) {
            ended = true;
            doubt();
            neighbor.countHeard(-1);
            neighbor.node().timers().cancel(this);
        }
    }

    @Override
    protected final void expire() {
        long leftNs = Math.max(expiresNs, neighbor.sustainedUntilNs())
                - neighbor.node().nowNs();
        if (leftNs > 0) {
            neighbor.node().timers().set(this, leftNs);
        } else {
            timedOut();
        }
    }

    private void identify(@Nullable MessageId id) {
        if (messageId != null) {
            neighbor.delivery().unindex(this, messageId);
        }
        messageId = id;
        if (id != null) {
            neighbor.delivery().index(this, id);
        }
    }
}
