package io.espalier.rsvp.engine.host;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The world outside the engine. No method may block, or call back into the engine. */
public interface Host {
    /** Where the routing table sends packets for this address, if anywhere. */
    Optional<Route> routeTo(IpAddress destination);

    /** Sends a datagram. The protocol mends its loss. */
    void send(OutgoingDatagram datagram);

    /**
     * Changes the forwarding table. Changes must be made in order and none may be lost. Each is answered later, by
     * its ID, with an acknowledgement or a refusal.
     */
    void program(ForwardingChange change);

    /** Whether the router has a TE database, and so answers {@link #computeRoutes}. */
    default boolean computesRoutes() {
        return false;
    }

    /** Starts a computation, which is answered later by its ID. */
    default void computeRoutes(long id, RouteQuery query) {
        throw new UnsupportedOperationException("this router has no TE database");
    }

    /**
     * Keeps a note for the next control process, which gets it in its {@link Inheritance}. A note says its own format.
     *
     * @param note null forgets the key
     */
    default void remember(String key, @Nullable Octets note) {}

    /** Takes note of something that happened to an LSP. */
    void report(LspEvent event);
}
