package io.espalier.rsvp.engine.routing;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a router does with a sub-LSP. */
public sealed interface Step {
    /** The sub-LSP ends here. */
    record Deliver() implements Step {}

    /**
     * The sub-LSP goes on.
     *
     * @param route the explicit route to send, which begins at the next router
     * @param lookedUp the loose hop for which the routing table chose the next router, if it did
     */
    record Forward(
            Adjacency adjacency,
            List<ExplicitHop> route,
            @Nullable IpAddress lookedUp) implements Step {}

    /** The sub-LSP's packets go on as those of another LSP's sub-LSP, which an extension has named to it. */
    record Follow() implements Step {}

    /** The sub-LSP cannot go on. */
    record Refuse(RsvpError error) implements Step {}

    /** An extension is making a way, and will have the sub-LSP placed again. */
    record Wait() implements Step {}
}
