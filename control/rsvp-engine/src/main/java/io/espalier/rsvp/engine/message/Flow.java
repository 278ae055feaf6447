package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One filter spec with what belongs to it (RFC 4875 §6.1), in a Resv or in any message about one.
 *
 * @param leaves empty if the sender listed none, which means them all
 */
public record Flow(
        LspId lsp,
        SubGroup group,
        @Nullable Flowspec flowspec,
        @Nullable Label label,
        List<Reached> leaves) {
    /** The flows of a message. What comes before the first FILTER_SPEC is taken to belong to it. */
    public static List<Flow> listedIn(List<RsvpObject> objects) {
        Session session = Parts.require(objects, Session.class);
        List<Flow> flows = new ArrayList<>(1);
        Flowspec latest = Parts.find(objects, Flowspec.class);
        Flowspec applying = latest;
        int start = 0;
        boolean seenFilter = false;
        for (int index = 0; index < objects.size(); index++) {
            if (objects.get(index) instanceof Flowspec flowspec) {
                latest = flowspec;
            } else if (objects.get(index) instanceof FilterSpec) {
                if (seenFilter) {
                    flows.add(of(session, applying, objects.subList(start, index)));
                    start = index;
                }
                seenFilter = true;
                applying = latest;
            }
        }
        flows.add(of(session, applying, objects.subList(start, objects.size())));
        return flows;
    }

    /** Whether a leaf is meant. */
    public Predicate<IpAddress> covers() {
        if (leaves.size() == 1) {
            return leaves.get(0).destination()::equals;
        }
        Set<IpAddress> listed = leaves.stream().map(Reached::destination).collect(Collectors.toSet());
        return leaf -> listed.isEmpty() || listed.contains(leaf);
    }

    /** Messages that begin with {@code head} and go on to name this flow's leaves, in as many as they need. */
    public List<RsvpMessage> after(MessageType type, List<RsvpObject> head, int room) {
        List<RsvpObject> common = new ArrayList<>(head);
        Parts.addIfPresent(common, flowspec);
        common.add(new FilterSpec(lsp.senderOf(group)));
        Parts.addIfPresent(common, label);
        List<List<RsvpObject>> descriptors = leaves.stream()
                .filter(leaf -> !lsp.isPointToPoint())
                .map(leaf -> List.<RsvpObject>of(new S2lSubLsp(leaf.destination())))
                .toList();
        return Splitting.split(type, common, descriptors, List.of(), room);
    }

    private static Flow of(Session session, @Nullable Flowspec flowspec, List<RsvpObject> objects) {
        Sender sender = Parts.require(objects, FilterSpec.class).sender();
        LspId lsp = LspId.of(session, sender);
        List<RsvpObject> common = new ArrayList<>();
        List<IpAddress> destinations = new ArrayList<>();
        List<List<RecordedHop>> routes = new ArrayList<>();
        List<List<RsvpObject>> attributes = new ArrayList<>();
        for (RsvpObject object : objects) {
            int last = destinations.size() - 1;
            if (object instanceof S2lSubLsp leaf && !lsp.isPointToPoint()) {
                destinations.add(lsp.requireFamily(leaf.destination()));
                routes.add(List.of());
                // RFC 6510 §3: attributes before the first leaf apply to each, and move behind it.
                attributes.add(new ArrayList<>(common));
            } else if (object instanceof SecondaryRecordRoute srro && last >= 0) {
                routes.set(last, srro.hops());
            } else if (object instanceof LspAttributes) {
                (last < 0 ? common : attributes.get(last)).add(object);
            }
        }
        if (lsp.isPointToPoint()) {
            destinations.add(lsp.endPoint());
            routes.add(List.of());
            attributes.add(common);
        }
        makeWhole(routes, Parts.find(objects, RecordRoute.class));
        List<Reached> leaves = new ArrayList<>(destinations.size());
        for (int index = 0; index < destinations.size(); index++) {
            leaves.add(new Reached(destinations.get(index), routes.get(index), List.copyOf(attributes.get(index))));
        }
        return new Flow(lsp, SubGroup.of(sender), flowspec, Parts.find(objects, Label.class), leaves);
    }

    private static void makeWhole(List<List<RecordedHop>> routes, @Nullable RecordRoute rro) {
        if (rro != null && !routes.isEmpty()) {
            routes.set(0, rro.hops());
        }
        if (routes.size() > 1) {
            RouteCompression<RecordedHop> compression = RouteCompression.recorded();
            compression.learn(routes.get(0));
            List<List<RecordedHop>> secondaries = routes.subList(1, routes.size());
            // A route whose branch is unknown is kept as far as it goes.
            compression.expand(secondaries, hop -> false).forEach(secondaries::set);
        }
    }
}
