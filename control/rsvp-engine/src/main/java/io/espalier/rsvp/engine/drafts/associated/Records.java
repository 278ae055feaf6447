package io.espalier.rsvp.engine.drafts.associated;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.RouteCompression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The RRO and the SRROs of a Resv (§5.3). They also tell which leaves are up: a route that is recorded for a leaf ends
 * with the leaf's address, and the RRO of a trunk that is down ends at the last branch.
 */
final class Records {
    private Records() {}

    /**
     * @param own what this router records of itself, beginning with its ID
     * @param leaves their routes from the next hop on
     * @param space the bytes that the objects may take
     */
    static List<RsvpObject> write(
            List<RecordedHop> own, IpAddress trunk, Map<IpAddress, List<RecordedHop>> leaves, int space) {
        List<RsvpObject> whole = write(own, trunk, leaves);
        if (Encodable.totalLength(whole) <= space) {
            return whole;
        }
        // §5.3.2: all subobjects give way but the first and the last.
        Map<IpAddress, List<RecordedHop>> brief = new LinkedHashMap<>(leaves);
        brief.replaceAll((leaf, route) -> List.of());
        return write(own.subList(0, 1), trunk, brief);
    }

    static Map<IpAddress, List<RecordedHop>> read(IpAddress trunk, List<RsvpObject> objects) {
        RecordRoute rro = Parts.find(objects, RecordRoute.class);
        List<RecordedHop> main = rro == null ? List.of() : rro.hops();
        List<List<RecordedHop>> tails = objects.stream()
                .flatMap(
                        object -> object instanceof SecondaryRecordRoute srro ? Stream.of(srro.hops()) : Stream.empty())
                .toList();
        Map<IpAddress, List<RecordedHop>> reached = new HashMap<>();
        // Without SRROs the Resv may come from an ordinary egress, which records any address or none.
        // Without an RRO, which an ordinary router may drop, only a PathErr can tell that the trunk is down.
        if (tails.isEmpty() || rro == null || trunk.equals(endOf(main))) {
            reached.put(trunk, main);
        }
        RouteCompression<RecordedHop> compression = RouteCompression.recorded();
        compression.learn(main);
        Map<Integer, List<RecordedHop>> whole = compression.expand(tails, hop -> false);
        for (int index = 0; index < tails.size(); index++) {
            List<RecordedHop> route = whole.getOrDefault(index, tails.get(index));
            IpAddress leaf = endOf(route);
            if (leaf != null && !leaf.equals(trunk)) {
                reached.putIfAbsent(leaf, route);
            }
        }
        return reached;
    }

    private static List<RsvpObject> write(
            List<RecordedHop> own, IpAddress trunk, Map<IpAddress, List<RecordedHop>> leaves) {
        List<RecordedHop> beyond = leaves.get(trunk);
        List<RecordedHop> main = beyond == null ? own : routeTo(trunk, own, beyond);
        List<RsvpObject> objects = new ArrayList<>(List.of(new RecordRoute(main)));
        RouteCompression<RecordedHop> compression = RouteCompression.recorded();
        compression.learn(main);
        leaves.forEach((leaf, recorded) -> {
            if (!leaf.equals(trunk)) {
                List<RecordedHop> route = routeTo(leaf, own, recorded);
                int branch = route.size()
                        - Objects.requireNonNullElse(compression.fromBranch(route), route)
                                .size();
                // §5.3.2: it begins with the branch router's own address.
                int start = Math.max(0, lastRouterId(route.subList(0, branch + 1)));
                objects.add(new SecondaryRecordRoute(false, route.subList(start, route.size())));
                compression.learn(route);
            }
        });
        return objects;
    }

    private static List<RecordedHop> routeTo(IpAddress leaf, List<RecordedHop> own, List<RecordedHop> beyond) {
        List<RecordedHop> route = new ArrayList<>(own);
        route.addAll(beyond);
        if (!leaf.equals(endOf(route))) {
            route.add(new RecordedHop.Address(IpPrefix.host(leaf), RecordedHop.Address.NODE_ID));
        }
        return route;
    }

    private static @Nullable IpAddress endOf(List<RecordedHop> route) {
        int last = lastRouterId(route);
        return last < 0 ? null : ((RecordedHop.Address) route.get(last)).address();
    }

    /** Where the last address that names a router stands; negative if there is none. */
    private static int lastRouterId(List<RecordedHop> route) {
        int index = route.size() - 1;
        while (index >= 0
                && !(route.get(index) instanceof RecordedHop.Address hop
                        && (hop.flags() & RecordedHop.Address.NODE_ID) != 0)) {
            index--;
        }
        return index;
    }
}
