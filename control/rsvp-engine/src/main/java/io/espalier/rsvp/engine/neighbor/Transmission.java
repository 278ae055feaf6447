package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.time.Timer;
import java.time.Duration;

/**
 * A message on its way to a neighbour. A Path or a Resv stays, and is refreshed, until it is cancelled; any other is
 * done once it has been sent or, where the neighbour acknowledges, once it has arrived.
 */
public final class Transmission extends Timer {
    static final int UNLISTED = -1;

    /** RFC 2961 §6.2. */
    private static final long FIRST_RETRY_NS = Duration.ofMillis(500).toNanos();

    private static final int RETRIES_OF_ONE_OFF = 4;
    private static final int RETRIES_OF_STATE = 6;

    /** What the sender of a Path is still waiting for. */
    public enum Awaiting {
        NOTHING,
        /** Some leaf has been neither answered nor refused, so the message may have been lost. */
        ANSWER,
        /** Some leaf was refused further on. Each full refresh asks for it again. */
        RECOVERY
    }

    private final Neighbor neighbor;
    private Envelope envelope;
    private EncodedMessage message;
    private Awaiting awaiting = Awaiting.NOTHING;
    private int messageId;
    private int retries;
    private boolean acknowledged;
    private boolean queued;
    private boolean everSent;
    private boolean cancelled;
    private boolean suspended;

    /** Its place among the neighbour's states. */
    int index = UNLISTED;

    Transmission(Neighbor neighbor, Envelope envelope, RsvpMessage message) {
        this.neighbor = neighbor;
        this.envelope = envelope;
        this.message = EncodedMessage.of(message);
    }

    public Neighbor neighbor() {
        return neighbor;
    }

    /** The message, decoded anew at each call. */
    public RsvpMessage message() {
        return message.decode();
    }

    public EncodedMessage encoded() {
        return message;
    }

    /** The identifier under which it was last sent; zero if none. */
    public int messageId() {
        return messageId;
    }

    public void identify(int id) {
        messageId = id;
    }

    public boolean isRetry() {
        return retries > 0;
    }

    /** Whether a summary refresh is all that it needs. */
    public boolean isSummarized() {
        return acknowledged && awaiting == Awaiting.NOTHING && !suspended;
    }

    /** Replaces the message, and sends it if it differs. */
    public void update(Envelope newEnvelope, RsvpMessage newMessage) {
        EncodedMessage encoded = EncodedMessage.of(newMessage);
        if (!encoded.equals(message) || !newEnvelope.equals(envelope)) {
            envelope = newEnvelope;
            message = encoded;
            restate();
        }
    }

    /** Replaces the message, but leaves its sending to the next refresh: the neighbour has been told another way. */
    public void amend(Envelope newEnvelope, RsvpMessage newMessage) {
        envelope = newEnvelope;
        message = EncodedMessage.of(newMessage);
        neighbor.delivery().forget(this);
        acknowledged = false;
        if (!queued) {
            schedule(true);
        }
    }

    /** Sends the same state as if it were new. */
    public void restate() {
        neighbor.delivery().forget(this);
        repeat();
    }

    /** Sends it again now. */
    public void repeat() {
        retries = 0;
        enqueue();
    }

    /** Sends and refreshes nothing until {@link #resume}. */
    public void suspend() {
        suspended = true;
    }

    public boolean isSuspended() {
        return suspended;
    }

    public void resume() {
        if (suspended) {
            suspended = false;
            restate();
        }
    }

    public void await(Awaiting what) {
        if (what != awaiting) {
            awaiting = what;
            retries = what == Awaiting.ANSWER ? 0 : retries;
            if (!queued) {
                schedule(true);
            }
        }
    }

    public void acknowledge() {
        acknowledged = true;
        retries = 0;
        if (!queued) {
            schedule(false);
        }
    }

    /** Stops refreshing, and tells the neighbour so if it may have heard of the state. */
    public void tear(RsvpMessage tear) {
        cancel();
        if (everSent) {
            neighbor.send(envelope, tear);
        }
    }

    public void cancel() {
        cancelled = true;
        neighbor.delivery().forget(this);
        neighbor.forget(this);
        neighbor.node().timers().cancel(this);
    }

    @Override
    protected void expire() {
        neighbor.delivery().overdue(this);
        if (isUrgent()) {
            retries++;
            neighbor.node().count(Counter.RETRANSMISSIONS);
        }
        enqueue();
    }

    public Envelope envelope() {
        return envelope;
    }

    boolean isCancelled() {
        return cancelled;
    }

    boolean isUnanswered() {
        return awaiting == Awaiting.ANSWER && everSent;
    }

    void sent() {
        queued = false;
        everSent = true;
        acknowledged = false;
        schedule(false);
    }

    /** Its turn came while the link was down. State is sent when the link is back. */
    void skipped() {
        queued = false;
        if (!isState()) {
            cancel();
        }
    }

    private void enqueue() {
        if (!queued && !cancelled && !suspended) {
            queued = true;
            acknowledged = false;
            neighbor.node().timers().cancel(this);
            neighbor.enqueue(this);
        }
    }

    private boolean isState() {
        return message.type() == MessageType.PATH || message.type() == MessageType.RESV;
    }

    private boolean isUrgent() {
        boolean inDoubt = messageId != 0 ? !acknowledged : awaiting == Awaiting.ANSWER;
        return inDoubt && retries < (isState() ? RETRIES_OF_STATE : RETRIES_OF_ONE_OFF);
    }

    private void schedule(boolean sentEarlier) {
        Node node = neighbor.node();
        if (!isState() && !isUrgent()) {
            cancel();
        } else if (isSummarized()) {
            node.timers().cancel(this);
        } else if (isUrgent()) {
            node.timers().setNoLaterThan(this, Math.min(FIRST_RETRY_NS << retries, node.nextRefreshNs()));
        } else if (sentEarlier && !isSet()) {
            // It leaves the summary at an unknown point of that one's period.
            node.timers().set(this, node.nextRefreshNs() / 3);
        } else {
            node.timers().set(this, node.nextRefreshNs());
        }
    }
}
