package io.espalier.rsvp.engine.message;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.wire.Encodable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Fills one Path message with leaves for as long as it fits. */
public final class PathBuilder {
    /** What {@link #withRecoveryLabel} adds, and a Path must leave room for. */
    public static final int RECOVERY_LABEL_LENGTH = 8;

    private static final int ERO_POSITION = 3;

    private final LspId lsp;
    private final int room;
    private final List<RsvpObject> objects = new ArrayList<>();
    private final RouteCompression<ExplicitHop> compression = RouteCompression.explicit();
    private List<ExplicitHop> ero = List.of();
    private int leaves;
    private int length;

    /**
     * @param common the message without its leaves
     * @param room the most bytes that it may take
     */
    public PathBuilder(PathMessage common, int room) {
        this.lsp = common.lsp();
        this.room = room;
        PathAttributes attributes = common.attributes();
        objects.add(lsp.session());
        objects.add(common.hop());
        objects.add(common.timeValues());
        objects.add(attributes.labelRequest());
        Parts.addIfPresent(objects, attributes.sessionAttribute());
        objects.addAll(attributes.others());
        objects.add(new SenderTemplate(lsp.senderOf(common.group())));
        objects.add(attributes.tspec());
        Parts.addIfPresent(objects, attributes.adspec());
        if (common.recorded() != null) {
            objects.add(new RecordRoute(common.recorded()));
        }
        length = RsvpPacket.HEADER_LENGTH + Encodable.totalLength(objects);
    }

    /**
     * Adds a leaf, unless the message would then be too long.
     *
     * @param route not empty, and beginning at the router that the message goes to
     */
    public boolean add(IpAddress destination, List<ExplicitHop> route) {
        RsvpObject leaf = new S2lSubLsp(destination);
        List<ExplicitHop> whole = route;
        if (leaves > 0 && !route.get(0).equals(ero.get(0))) {
            if (route.get(0).loose() || ero.get(0).loose()) {
                return false; // Neither route names the next router, so there is no branch to share.
            }
            // The next router goes by two names here, and RFC 4875 §4.5 wants a branch to appear in another route.
            whole = Stream.concat(Stream.of(ero.get(0)), route.stream()).toList();
        }
        RsvpObject routeObject = leaves == 0 ? new ExplicitRoute(route) : secondary(whole);
        int added = routeObject.length() + (lsp.isPointToPoint() ? 0 : leaf.length());
        if (length + added > room) {
            return false;
        }
        length += added;
        if (!lsp.isPointToPoint()) {
            objects.add(leaf);
        }
        if (leaves++ == 0) {
            ero = route;
            objects.add(ERO_POSITION, routeObject);
        } else {
            compression.learn(whole);
            objects.add(routeObject);
        }
        return true;
    }

    /** A Path with this label, and no other of its kind, at the end of its sender descriptor. */
    public static RsvpMessage withRecoveryLabel(RsvpMessage path, RecoveryLabel label) {
        List<RsvpObject> objects = new ArrayList<>(path.objects());
        objects.removeIf(RecoveryLabel.class::isInstance);
        S2lSubLsp firstLeaf = Parts.find(objects, S2lSubLsp.class);
        objects.add(firstLeaf == null ? objects.size() : objects.indexOf(firstLeaf), label);
        return path.withObjects(objects);
    }

    public int leaves() {
        return leaves;
    }

    public RsvpMessage build() {
        return RsvpMessage.of(MessageType.PATH, objects);
    }

    private SecondaryExplicitRoute secondary(List<ExplicitHop> route) {
        if (leaves == 1) {
            compression.learn(ero);
        }
        return new SecondaryExplicitRoute(Objects.requireNonNullElse(compression.fromBranch(route), route));
    }
}
