package io.espalier.computation;

import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.host.RouteAnswer;
import java.util.List;

/** What path computation tells the engine. */
public interface Signalling {
    /** Gives a tunnel's leaves these paths. */
    void route(String tunnel, List<Leaf> leaves);

    /** Moves a tunnel to a new LSP on the paths that it has. */
    void signalAfresh(String tunnel);

    void routesComputed(long queryId, RouteAnswer answer);

    void teDatabaseChanged();
}
