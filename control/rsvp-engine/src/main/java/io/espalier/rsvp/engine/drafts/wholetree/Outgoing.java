package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.ResvMessage;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Path that this router refreshes at a next hop, and what that has answered. */
final class Outgoing {
    private final NextHop nextHop;
    private final LspId name;
    private @Nullable Transmission transmission;
    private Set<IpAddress> leaves = Set.of();
    private @Nullable Answer answer;
    private boolean replied;

    Outgoing(NextHop nextHop, LspId name) {
        this.nextHop = nextHop;
        this.name = name;
    }

    /** A Resv. */
    final class Answer extends HeardState {
        final ResvMessage message;
        final Flow flow;
        final Map<IpAddress, List<RecordedHop>> reached;

        private Answer(Neighbor from, ResvMessage message, Flow flow, Map<IpAddress, List<RecordedHop>> reached) {
            super(from);
            this.message = message;
            this.flow = flow;
            this.reached = new HashMap<>(reached);
        }

        @Override
        protected void timedOut() {
            nextHop.subtree().trees().node().count(Counter.RESV_TIMEOUTS);
            nextHop.subtree().report(LspEvent.Kind.TIMED_OUT);
            forgetAnswer();
        }
    }

    NextHop nextHop() {
        return nextHop;
    }

    LspId name() {
        return name;
    }

    Set<IpAddress> leaves() {
        return leaves;
    }

    @Nullable
    Answer answer() {
        return answer;
    }

    /** Whether any Resv or PathErr has come. */
    boolean hasReplied() {
        return replied;
    }

    void noteReply() {
        replied = true;
    }

    boolean reaches(IpAddress leaf) {
        return answer != null && answer.reached.containsKey(leaf);
    }

    List<RsvpObject> sent() {
        return transmission == null ? List.of() : transmission.message().objects();
    }

    void send(Envelope envelope, RsvpMessage message, Set<IpAddress> newLeaves) {
        leaves = newLeaves;
        if (answer != null) {
            answer.reached.keySet().retainAll(leaves);
        }
        if (transmission == null) {
            transmission = nextHop.neighbor().advertise(envelope, message);
        } else {
            transmission.update(envelope, message);
        }
    }

    void await(Transmission.Awaiting what) {
        if (transmission != null) {
            transmission.await(what);
        }
    }

    void hear(
            Neighbor from,
            ResvMessage message,
            Flow flow,
            Map<IpAddress, List<RecordedHop>> reached,
            @Nullable MessageId id) {
        forgetAnswer();
        replied = true;
        answer = new Answer(from, message, flow, reached);
        answer.reached.keySet().retainAll(leaves);
        answer.heard(message.timeValues(), id);
    }

    void forgetAnswer() {
        if (answer != null) {
            answer.end();
            answer = null;
        }
        nextHop.subtree().touch();
    }

    void tear() {
        if (answer != null) {
            answer.end();
        }
        if (transmission != null) {
            transmission.tear(Echoes.tear(transmission.message(), List.of()));
        }
    }
}
