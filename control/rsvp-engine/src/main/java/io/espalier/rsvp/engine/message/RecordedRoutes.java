package io.espalier.rsvp.engine.message;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads recorded routes. Routers list their ID, interface and label in many orders, and leave any of them out. */
public final class RecordedRoutes {
    private RecordedRoutes() {}

    /**
     * What one router recorded.
     *
     * @param link its end of the link to the router before it
     * @param flags those of all its addresses together
     */
    public record Stop(
            @Nullable IpAddress routerId,
            @Nullable ExplicitHop link,
            @Nullable Integer label,
            int flags) {
        private static final Stop BLANK = new Stop(null, null, null, 0);

        /** Whether this is one of the addresses that it recorded. */
        public boolean has(IpAddress address) {
            return address.equals(address())
                    || (link instanceof ExplicitHop.Prefix named
                            && named.address().equals(address));
        }

        /** The best name that the route has for the router. */
        public IpAddress address() {
            if (routerId != null) {
                return routerId;
            }
            return link instanceof ExplicitHop.Unnumbered unnumbered
                    ? unnumbered.link().routerId()
                    : ((ExplicitHop.Prefix) requireNonNull(link)).address();
        }

        private boolean isNamed() {
            return routerId != null || link != null;
        }
    }

    /** The address in a subobject, if it holds one. */
    public static @Nullable IpAddress addressOf(RecordedHop hop) {
        if (hop instanceof RecordedHop.Unnumbered unnumbered) {
            return unnumbered.link().routerId();
        }
        return hop instanceof RecordedHop.Address address ? address.address() : null;
    }

    /** The subobject with more flags, if it holds an address. */
    public static RecordedHop flagged(RecordedHop hop, int flags) {
        if (hop instanceof RecordedHop.Unnumbered unnumbered) {
            return new RecordedHop.Unnumbered(unnumbered.flags() | flags, unnumbered.link());
        }
        return hop instanceof RecordedHop.Address address
                ? new RecordedHop.Address(address.prefix(), address.flags() | flags)
                : hop;
    }

    /** Whether any router of a route says that a backup of its is in use. */
    public static boolean showsRepair(List<RecordedHop> route) {
        return route.stream()
                .anyMatch(hop -> hop.equals(flagged(hop, RecordedHop.Address.LOCAL_PROTECTION_IN_USE))
                        && addressOf(hop) != null);
    }

    /** Groups subobjects by router: a router ends where something that it has given already comes again. */
    public static List<Stop> stops(List<RecordedHop> route) {
        List<Stop> stops = new ArrayList<>();
        Stop stop = Stop.BLANK;
        for (int index = 0; index < route.size(); index++) {
            RecordedHop hop = route.get(index);
            RecordedHop next = index + 1 < route.size() ? route.get(index + 1) : null;
            if (stop.isNamed() && startsAnother(stop, hop, next, route.get(0) instanceof RecordedHop.Label)) {
                stops.add(stop);
                stop = Stop.BLANK;
            }
            stop = with(stop, hop);
        }
        if (stop.isNamed()) {
            stops.add(stop);
        }
        return stops;
    }

    /** The ID of the router at the end of a route, if it recorded one of the same IP version as {@code otherwise}. */
    public static IpAddress lastRouter(List<RecordedHop> route, IpAddress otherwise) {
        List<Stop> stops = stops(route);
        IpAddress last = stops.isEmpty() ? null : stops.get(stops.size() - 1).routerId();
        return last != null && last.family() == otherwise.family() ? last : otherwise;
    }

    private static boolean startsAnother(Stop stop, RecordedHop hop, @Nullable RecordedHop next, boolean labelFirst) {
        if (hop instanceof RecordedHop.Label) {
            return isOtherLabel(stop, hop);
        }
        if (addressOf(hop) == null) {
            return false;
        }
        boolean repeats = isRouterId(hop) ? stop.routerId() != null : stop.link() != null;
        return repeats || (!labelFirst && isOtherLabel(stop, next));
    }

    private static boolean isOtherLabel(Stop stop, @Nullable RecordedHop hop) {
        return stop.label() != null && hop instanceof RecordedHop.Label label && label.value() != stop.label();
    }

    private static boolean isRouterId(RecordedHop hop) {
        return hop instanceof RecordedHop.Address address && (address.flags() & RecordedHop.Address.NODE_ID) != 0;
    }

    private static Stop with(Stop stop, RecordedHop hop) {
        if (hop instanceof RecordedHop.Label label) {
            return new Stop(stop.routerId(), stop.link(), label.value(), stop.flags());
        }
        if (hop instanceof RecordedHop.Unnumbered unnumbered) {
            return new Stop(
                    stop.routerId(),
                    new ExplicitHop.Unnumbered(unnumbered.link(), false),
                    stop.label(),
                    stop.flags() | unnumbered.flags());
        }
        if (hop instanceof RecordedHop.Address address) {
            return isRouterId(hop)
                    ? new Stop(address.address(), stop.link(), stop.label(), stop.flags() | address.flags())
                    : new Stop(
                            stop.routerId(),
                            ExplicitHop.strict(address.address()),
                            stop.label(),
                            stop.flags() | address.flags());
        }
        return stop;
    }
}
