package io.espalier.rsvp.engine.reduction;

import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.MessageIdAck;
import io.espalier.rsvp.codec.object.MessageIdList;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.neighbor.Delivery;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.time.Timer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/** RFC 2961 with one neighbour. */
final class ReducedDelivery implements Delivery {
    /** The most messages that may be unacknowledged, so that a slow neighbour's socket does not overflow. */
    private static final int WINDOW = 512;

    private static final int MOST_WAITING_ACKS = 1 << 18;
    private static final int ACK_LENGTH = 12;
    private static final int EMPTY_SREFRESH_LENGTH = 16;
    private static final int NO_EPOCH = -1;

    private final RefreshReduction router;
    private final Neighbor neighbor;
    private final HeardIndex heard = new HeardIndex();
    /** The IDs that await an acknowledgement. */
    private final IntHashSet inFlight = new IntHashSet();

    private final Deque<MessageIdAck> acks = new ArrayDeque<>();
    private final Deque<Transmission> toSummarize = new ArrayDeque<>();
    private final Timer summary = Timer.of(this::summarize);
    private boolean neighborCapable;
    private boolean reliable;
    private int neighborEpoch = NO_EPOCH;

    ReducedDelivery(RefreshReduction router, Neighbor neighbor) {
        this.router = router;
        this.neighbor = neighbor;
    }

    @Override
    public boolean isReliable() {
        return reliable;
    }

    @Override
    public int flags() {
        return isOffered() ? RsvpPacket.REFRESH_REDUCTION_CAPABLE : 0;
    }

    @Override
    public void received(RsvpMessage message) {
        // RFC 2961 §2: the flag is read in every message. Not every router sets it in its Hellos.
        if (message.isRefreshReductionCapable() || message.type() != MessageType.HELLO) {
            neighborCapable = message.isRefreshReductionCapable();
            negotiate();
        }
        for (RsvpObject object : message.objects()) {
            if (object instanceof MessageId id) {
                noteEpoch(id.epoch());
                if (id.ackDesired()) {
                    answer(new MessageIdAck(false, id.epoch(), id.identifier()));
                }
            } else if (object instanceof MessageIdAck ack) {
                acknowledged(ack);
            } else if (object instanceof MessageIdList list) {
                refresh(list);
            }
        }
    }

    @Override
    public @Nullable RsvpMessage nextOwnMessage() {
        if (!acks.isEmpty()) {
            int most = Math.max(1, (neighbor.room() - RsvpPacket.HEADER_LENGTH) / ACK_LENGTH);
            List<MessageIdAck> batch = new ArrayList<>();
            while (batch.size() < most && !acks.isEmpty()) {
                batch.add(acks.remove());
            }
            return RsvpMessage.of(MessageType.ACK, batch);
        }
        List<Integer> ids = new ArrayList<>();
        while (!toSummarize.isEmpty()
                && ids.size() < Math.max(1, (neighbor.room() - EMPTY_SREFRESH_LENGTH) / Integer.BYTES)) {
            Transmission state = toSummarize.remove();
            if (state.messageId() != 0) {
                ids.add(state.messageId());
            }
        }
        return ids.isEmpty() ? null : RsvpMessage.of(MessageType.SREFRESH, new MessageIdList(router.epoch(), ids));
    }

    @Override
    public boolean hasWindow() {
        return inFlight.size() < WINDOW;
    }

    @Override
    public boolean mayBundle(Transmission transmission) {
        // A retry goes alone: a neighbour that has come back without RFC 2961 drops a Bundle without a word.
        return reliable && !transmission.isRetry() && transmission.encoded().type() != MessageType.RESV_CONF;
    }

    @Override
    public EncodedMessage stamp(Transmission transmission) {
        if (!reliable) {
            forget(transmission);
            return transmission.encoded();
        }
        if (transmission.messageId() == 0) {
            router.identify(transmission);
        }
        inFlight.add(transmission.messageId());
        if (!summary.isSet()) {
            scheduleSummary();
        }
        return transmission.encoded().startingWith(new MessageId(true, router.epoch(), transmission.messageId()));
    }

    @Override
    public void overdue(Transmission transmission) {
        boolean wasShut = !hasWindow();
        if (inFlight.remove(transmission.messageId()) && wasShut) {
            neighbor.wake();
        }
    }

    @Override
    public void forget(Transmission transmission) {
        if (transmission.messageId() != 0) {
            overdue(transmission);
            router.forget(transmission);
        }
    }

    @Override
    public void index(HeardState state, MessageId id) {
        heard.add(id, state);
    }

    @Override
    public void unindex(HeardState state, MessageId id) {
        heard.remove(id, state);
    }

    @Override
    public void reconfigured() {
        negotiate();
        if (summary.isSet()) {
            neighbor.node().timers().setNoLaterThan(summary, neighbor.node().nextRefreshNs());
        }
    }

    @Override
    public void close() {
        neighbor.node().timers().cancel(summary);
    }

    private boolean isOffered() {
        Link link = neighbor.link();
        return link == null || link.config().refreshReduction();
    }

    private void negotiate() {
        boolean was = reliable;
        reliable = neighborCapable && isOffered();
        if (was && !reliable) {
            neighbor.restateAll();
        }
    }

    private void noteEpoch(int epoch) {
        if (neighborEpoch != NO_EPOCH && neighborEpoch != epoch) {
            neighbor.restateAll();
        }
        neighborEpoch = epoch;
    }

    private void acknowledged(MessageIdAck ack) {
        Transmission transmission = router.named(ack);
        if (transmission == null) {
            return;
        }
        transmission.neighbor().delivery().overdue(transmission);
        if (ack.nack()) {
            transmission.repeat();
        } else {
            transmission.acknowledge();
        }
    }

    private void refresh(MessageIdList list) {
        for (int identifier : list.identifiers()) {
            if (!heard.refresh(list.epoch(), identifier)) {
                answer(new MessageIdAck(true, list.epoch(), identifier));
            }
        }
    }

    private void answer(MessageIdAck ack) {
        if (acks.size() < MOST_WAITING_ACKS) {
            acks.add(ack);
            neighbor.wake();
        } else {
            neighbor.node().count(Counter.DROPPED_QUEUE_FULL);
        }
    }

    private void summarize() {
        if (toSummarize.isEmpty()) {
            neighbor.statesSent().stream().filter(Transmission::isSummarized).forEach(toSummarize::add);
        }
        neighbor.wake();
        if (reliable && !neighbor.statesSent().isEmpty()) {
            scheduleSummary();
        }
    }

    private void scheduleSummary() {
        neighbor.node().timers().set(summary, neighbor.node().nextRefreshNs());
    }
}
