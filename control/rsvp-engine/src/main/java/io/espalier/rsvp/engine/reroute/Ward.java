package io.espalier.rsvp.engine.reroute;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.ResvState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sub-LSP that is to be protected, with the way that it goes on.
 *
 * @param route the explicit route that the next hop was given
 * @param stops the routers from the next hop to the leaf; at least the next hop
 */
record Ward(SubLsp subLsp, int label, List<ExplicitHop> route, List<RecordedRoutes.Stop> stops) {
    /** Null if it has no answer from the next hop. */
    static @Nullable Ward of(SubLsp subLsp, Neighbor nextHop) {
        ResvState resv = subLsp.resv();
        if (resv == null
                || !(subLsp.step() instanceof Step.Forward step)
                || !subLsp.path().attributes().asksForProtection()) {
            return null;
        }
        List<RecordedRoutes.Stop> stops = RecordedRoutes.stops(subLsp.reached().recorded());
        return new Ward(
                subLsp,
                resv.label(),
                step.route(),
                stops.isEmpty() ? List.of(new RecordedRoutes.Stop(nextHop.address(), null, resv.label(), 0)) : stops);
    }

    /** Whether the next hop is known to be the leaf. */
    boolean endsAtNextHop() {
        return stops.size() == 1 && !subLsp.reached().recorded().isEmpty();
    }

    /** Whether the router after the next is known, with its label, and is not on some backup of the next one's. */
    boolean canSkipNextHop() {
        return stops.size() > 1
                && stops.get(1).label() != null
                && (stops.get(0).flags() & RecordedHop.Address.LOCAL_PROTECTION_IN_USE) == 0;
    }

    /** The label that the router at this place of the route gave. */
    int labelAt(int stop) {
        return stop == 0 ? label : requireNonNull(stops.get(stop).label());
    }

    /** RFC 4090 §6.4.4: a way to the router at this place, and then what the explicit route has beyond it. */
    List<ExplicitHop> routeVia(List<ExplicitHop> way, int stop) {
        int passed = route.get(0).loose() ? 0 : 1;
        for (int index = 0; index < route.size(); index++) {
            ExplicitHop hop = route.get(index);
            IpAddress named = hop instanceof ExplicitHop.Prefix prefix
                    ? prefix.address()
                    : hop instanceof ExplicitHop.Unnumbered end ? end.link().routerId() : null;
            if (named != null && stops.subList(0, stop + 1).stream().anyMatch(router -> router.has(named))) {
                passed = index + 1;
            }
        }
        return Stream.concat(way.stream(), route.stream().skip(passed)).toList();
    }
}
