package io.espalier.rsvp.engine.neighbor;

import io.espalier.rsvp.codec.EncodedMessage;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.MessageId;
import org.jspecify.annotations.Nullable;

/** How messages travel to and from one neighbour, beyond plain RFC 2205. Refresh reduction plugs in here. */
public interface Delivery {
    /** Whether the neighbour acknowledges messages and takes summary refreshes. */
    boolean isReliable();

    /** The flags for the common header. */
    int flags();

    /** Takes note of any valid message from the neighbour, before it is acted on. */
    void received(RsvpMessage message);

    /** A message of the delivery's own, which goes ahead of the queue, if one is waiting. */
    @Nullable
    RsvpMessage nextOwnMessage();

    /** Whether more may be sent before something is acknowledged. */
    boolean hasWindow();

    /** Whether this may share a datagram with others. */
    boolean mayBundle(Transmission transmission);

    /** The message as it goes on the wire now. */
    EncodedMessage stamp(Transmission transmission);

    /** An acknowledgement is no longer expected for the last sending. */
    void overdue(Transmission transmission);

    /** What was sent no longer stands. */
    void forget(Transmission transmission);

    /** State has been given its message ID. */
    void index(HeardState state, MessageId id);

    /** State is about to lose its message ID. */
    void unindex(HeardState state, MessageId id);

    /** The refresh period or the interface's options may have changed. */
    void reconfigured();

    /** Stops every timer. */
    void close();
}
