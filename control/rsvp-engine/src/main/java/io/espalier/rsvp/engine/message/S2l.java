package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.route.ExplicitHop;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An S2L sub-LSP descriptor, with its route made whole.
 *
 * @param route empty for hop-by-hop routing; null if the message gave a route that cannot be made whole
 */
public record S2l(IpAddress destination, @Nullable List<ExplicitHop> route) {
    public static S2l of(IpAddress destination) {
        return new S2l(destination, List.of());
    }

    /** The descriptors of a message as they stand, each with the SERO that follows it. */
    static List<S2l> listedIn(List<RsvpObject> objects, LspId lsp) {
        if (lsp.isPointToPoint()) {
            return List.of(of(lsp.endPoint()));
        }
        List<S2l> leaves = new ArrayList<>();
        for (RsvpObject object : objects) {
            if (object instanceof S2lSubLsp leaf) {
                leaves.add(of(lsp.requireFamily(leaf.destination())));
            } else if (object instanceof SecondaryExplicitRoute sero && sero.p2mp() && !leaves.isEmpty()) {
                int last = leaves.size() - 1;
                leaves.set(last, new S2l(leaves.get(last).destination(), sero.hops()));
            }
        }
        return leaves;
    }

    List<ExplicitHop> hops() {
        return route == null ? List.of() : route;
    }
}
