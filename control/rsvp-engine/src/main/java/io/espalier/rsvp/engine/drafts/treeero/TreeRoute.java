package io.espalier.rsvp.engine.drafts.treeero;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.Encodable;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.WireReader;
import io.espalier.rsvp.engine.drafts.wholetree.Outline;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a TERO or a TRRO (§3.7): hops in depth-first order, each with its distance from the ingress. Several
 * may stand at the top, where the router that it is sent to goes by several names.
 */
public record TreeRoute(List<TreeHop> hops) {
    /** The Class-Num of TREE_EXPLICIT_ROUTE. */
    public static final int TERO = 122;
    /** The Class-Num of TREE_RECORD_ROUTE. */
    public static final int TRRO = 123;

    private static final int C_TYPE = 1;

    static boolean isOne(RsvpObject object) {
        return (object.classNum() == TERO || object.classNum() == TRRO) && object.cType() == C_TYPE;
    }

    /** The first object of a class, if there is one. */
    public static @Nullable TreeRoute find(List<RsvpObject> objects, int classNum) {
        for (RsvpObject object : objects) {
            if (object instanceof UnknownObject raw && raw.classNum() == classNum && isOne(raw)) {
                try {
                    return checked(new WireReader(raw.contents().asBuffer()).all(TreeHop::read));
                } catch (MalformedMessageException e) {
                    throw new InvalidMessageException("a tree route with a hop of the wrong length");
                }
            }
        }
        return null;
    }

    static TreeRoute require(List<RsvpObject> objects, int classNum) {
        TreeRoute route = find(objects, classNum);
        if (route == null) {
            throw new InvalidMessageException("no tree route");
        }
        return route;
    }

    /**
     * §5.1 and §5.3: the hops on the way to a graft or a prune take the new sequence number, and the others keep theirs.
     *
     * @param routes each ends with its leaf
     * @param distance that of the first hops
     * @param previous what was sent before, if anything
     * @return null if a hop is too far away
     */
    public static @Nullable TreeRoute of(
            Collection<List<ExplicitHop>> routes, int distance, int sequence, @Nullable TreeRoute previous) {
        if (routes.stream().anyMatch(route -> distance + route.size() - 1 > TreeHop.FARTHEST)) {
            return null;
        }
        Map<List<ExplicitHop>, Integer> unchanged = previous == null ? Map.of() : previous.unchangedBy(routes);
        return new TreeRoute(Outline.of(routes).stream()
                .map(entry -> new TreeHop(
                        entry.hop(),
                        distance + entry.way().size() - 1,
                        entry.ends(),
                        unchanged.getOrDefault(entry.way(), sequence)))
                .toList());
    }

    public TreeHop first() {
        return hops.get(0);
    }

    /** The route to each leaf. */
    public Map<IpAddress, List<ExplicitHop>> routes() {
        Map<IpAddress, List<ExplicitHop>> routes = new LinkedHashMap<>();
        walk((way, hop) -> {
            if (hop.terminates()) {
                routes.putIfAbsent(hop.address(), List.copyOf(way));
            }
        });
        return routes;
    }

    public RsvpObject toObject(int classNum) {
        ByteBuffer out = ByteBuffer.allocate(Encodable.totalLength(hops));
        Encodable.writeAll(hops, out);
        return new UnknownObject(classNum, C_TYPE, Octets.copyOf(out.array()));
    }

    /** The sequence numbers of the hops beyond which nothing differs, by the way to each. */
    private Map<List<ExplicitHop>, Integer> unchangedBy(Collection<List<ExplicitHop>> newRoutes) {
        Map<List<ExplicitHop>, Integer> sequences = new HashMap<>();
        walk((way, hop) -> sequences.put(List.copyOf(way), hop.sequence()));
        Set<List<ExplicitHop>> different = new HashSet<>(routes().values());
        for (List<ExplicitHop> route : newRoutes) {
            if (!different.remove(route)) {
                different.add(route);
            }
        }
        for (List<ExplicitHop> route : different) {
            for (int length = 1; length <= route.size(); length++) {
                sequences.remove(route.subList(0, length));
            }
        }
        return sequences;
    }

    private void walk(BiConsumer<List<ExplicitHop>, TreeHop> visitor) {
        List<ExplicitHop> way = new ArrayList<>();
        for (TreeHop hop : hops) {
            way.subList(hop.distance() - first().distance(), way.size()).clear();
            way.add(hop.hop());
            visitor.accept(way, hop);
        }
    }

    private static TreeRoute checked(List<TreeHop> hops) {
        if (hops.isEmpty()) {
            throw new InvalidMessageException("an empty tree route");
        }
        int top = hops.get(0).distance();
        for (int index = 0; index < hops.size(); index++) {
            TreeHop hop = hops.get(index);
            int next = index + 1 < hops.size() ? hops.get(index + 1).distance() : top;
            if (next < top || next > hop.distance() + 1) {
                throw new InvalidMessageException("distances that describe no tree");
            }
            if (next <= hop.distance() && !hop.terminates()) {
                throw new InvalidMessageException("a branch that ends without a leaf");
            }
        }
        return new TreeRoute(hops);
    }
}
