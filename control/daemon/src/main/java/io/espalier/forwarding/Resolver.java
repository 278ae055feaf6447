package io.espalier.forwarding;

import io.espalier.rsvp.engine.host.Route;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** Finds neighbours' MACs. A neighbour is an address on a named interface. */
public interface Resolver {
    /** Tells the listener of each neighbour that is resolved or changes its MAC. */
    void onResolved(ObjLongConsumer<Route> listener);

    OptionalLong mac(Route neighbour);

    /** The neighbours that are resolved now. */
    Set<Route> known();

    /** Resolves or confirms the neighbour, unless that has been done of late. */
    void keepFresh(Route neighbour);
}
