package io.espalier.rsvp.engine.tree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.S2l;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An error or a notice on its way to the ingress.
 *
 * @param subLsps the leaves of {@code path} that it is about
 * @param routes their routes as the router that found the error saw them, where it told
 * @param witnesses other leaves that the message names
 * @param from the branch that it came from; null if it was found here
 * @param passedOn objects that travel with it
 */
public record PathFault(
        PathState path,
        List<SubLsp> subLsps,
        ErrorSpec error,
        Map<IpAddress, S2l> routes,
        List<IpAddress> witnesses,
        @Nullable Branch from,
        List<RsvpObject> passedOn) {
    /** One that was found at this router. */
    public static PathFault found(PathState path, List<SubLsp> subLsps, Refusal refusal) {
        return new PathFault(path, subLsps, refusal.error(), Map.of(), refusal.witnesses(), null, List.of());
    }

    /** Whether it is only advice, and the leaves still work. */
    public boolean isNotice() {
        return error.error().code() == RsvpError.NOTIFY;
    }

    /** The same fault, for some of its leaves or under another error. */
    public PathFault narrowed(List<SubLsp> some, ErrorSpec newError) {
        return new PathFault(path, some, newError, routes, List.of(), from, passedOn);
    }

    /** What it is about, under the sub-group fields that came from upstream (RFC 4875 §11.1). */
    public PathSubject subject() {
        return path.subject(subLsps.stream()
                .map(subLsp -> routes.getOrDefault(subLsp.destination(), subLsp.descriptor()))
                .toList());
    }
}
