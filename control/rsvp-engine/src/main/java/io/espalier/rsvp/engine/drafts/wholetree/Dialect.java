package io.espalier.rsvp.engine.drafts.wholetree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.status.Signalling;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The form of one draft's messages. Here a message is <i>named</i> as a point-to-point LSP is, whatever its SESSION
 * looks like on the wire. Each method that reads a message throws {@link InvalidMessageException} if it is malformed.
 */
public interface Dialect {
    Signalling signalling();

    /** The message with the SESSION of a point-to-point LSP; null if it cannot be of this dialect. */
    @Nullable
    RsvpMessage recognize(RsvpMessage message);

    /** Whether ordinary point-to-point LSPs have sessions of the same kind. */
    boolean sharesSessions();

    /** Whether a branch waits for all its next hops before it answers. */
    boolean mergesAnswers();

    /** What a Path asks for, given as a point-to-point LSP's and as its objects. */
    Request request(PathMessage plain, List<RsvpObject> objects);

    /**
     * The name under which a next hop is to hear of these leaves.
     *
     * @param current the name that it has heard of, if any
     * @param incoming the name that came from upstream; null at the ingress
     * @return null if there is none to be had
     */
    @Nullable
    LspId name(LspId tree, @Nullable LspId current, @Nullable LspId incoming, Set<IpAddress> leaves);

    /** No Path is sent under this name any more, or none came to be. */
    default void closed(LspId name) {}

    /** The Path for a next hop; null if its routes cannot be expressed. */
    @Nullable
    RsvpMessage path(Offer offer);

    Envelope envelope(LspId name, Neighbor to);

    /** How long a next hop has to answer, given the objects of the Path that came from upstream. */
    long patienceNs(List<RsvpObject> incoming);

    /** Adds the leaves that are up, with their routes from the next hop on, to a Resv that holds none yet. */
    RsvpMessage resv(RsvpMessage plain, Incoming to, Map<IpAddress, List<RecordedHop>> leaves);

    /** The reverse of {@link #resv}, given the leaves that were asked for. */
    Map<IpAddress, List<RecordedHop>> reached(LspId name, List<RsvpObject> objects, Set<IpAddress> asked);

    /** Tells the ingress of an error, one way or another. */
    void sendError(Incoming to, PathSubject subject, ErrorSpec error);

    /** The leaves that a PathErr is about. */
    Predicate<IpAddress> failed(List<RsvpObject> objects);

    /** Acts on a message of a type that only this dialect has, and tells whether it was one. */
    default boolean receiveOwn(RsvpMessage message) {
        return false;
    }
}
