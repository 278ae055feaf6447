package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A Path message (RFC 4875 §5.1, RFC 6510 §2.1).
 *
 * @param recorded the hops so far, the latest first; null if routes are not being recorded
 */
public record PathMessage(
        LspId lsp,
        SubGroup group,
        RsvpHop hop,
        TimeValues timeValues,
        PathAttributes attributes,
        @Nullable List<RecordedHop> recorded,
        List<S2l> leaves) {
    /** Reads a message, given a test of whether a hop names the router that reads it. */
    public static PathMessage of(RsvpMessage message, Predicate<ExplicitHop> isHere) {
        List<RsvpObject> objects = message.objects();
        Sender sender = Parts.require(objects, SenderTemplate.class).sender();
        LspId lsp = LspId.of(Parts.require(objects, Session.class), sender);
        RsvpHop hop = Parts.require(objects, RsvpHop.class);
        lsp.requireFamily(hop.address());
        RecordRoute recorded = Parts.find(objects, RecordRoute.class);
        return new PathMessage(
                lsp,
                SubGroup.of(sender),
                hop,
                Parts.require(objects, TimeValues.class),
                PathAttributes.of(objects),
                recorded == null ? null : recorded.hops(),
                withWholeRoutes(S2l.listedIn(objects, lsp), Parts.find(objects, ExplicitRoute.class), isHere));
    }

    /** The same message, as if it were for another LSP. */
    public PathMessage recast(LspId newLsp, PathAttributes newAttributes, List<S2l> newLeaves) {
        return new PathMessage(newLsp, group, hop, timeValues, newAttributes, recorded, newLeaves);
    }

    private static List<S2l> withWholeRoutes(
            List<S2l> listed, @Nullable ExplicitRoute ero, Predicate<ExplicitHop> isHere) {
        if (listed.isEmpty()) {
            return List.of();
        }
        // RFC 4875 §5.1: the first leaf's route is the ERO, and an SERO after it is ignored.
        IpAddress to = listed.get(0).destination();
        S2l first = ero == null ? S2l.of(to) : new S2l(to, ero.hops().isEmpty() ? null : ero.hops());
        if (listed.size() == 1) {
            return List.of(first);
        }
        RouteCompression<ExplicitHop> compression = RouteCompression.explicit();
        compression.learn(first.hops());
        List<S2l> rest = listed.subList(1, listed.size());
        Map<Integer, List<ExplicitHop>> routes =
                compression.expand(rest.stream().map(S2l::hops).toList(), isHere);
        Map<IpAddress, S2l> leaves = new LinkedHashMap<>(Map.of(to, first));
        for (int index = 0; index < rest.size(); index++) {
            IpAddress destination = rest.get(index).destination();
            leaves.putIfAbsent(destination, new S2l(destination, routes.get(index)));
        }
        return List.copyOf(leaves.values());
    }
}
