package io.espalier.rsvp.engine.message;

import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.RsvpPacket;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.wire.Encodable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Fills one Resv message, for one sub-group, with leaves for as long as it fits. */
public final class ResvBuilder {
    private final List<RsvpObject> objects;
    private final boolean pointToPoint;
    private final int room;
    private final RouteCompression<RecordedHop> compression = RouteCompression.recorded();
    private List<RecordedHop> unlearned = List.of();
    private int leaves;
    private int length;

    /**
     * @param head the objects up to and including STYLE
     * @param flow its leaves are ignored
     */
    public ResvBuilder(List<RsvpObject> head, Flow flow, int room) {
        this.objects = new ArrayList<>(head);
        this.pointToPoint = flow.lsp().isPointToPoint();
        this.room = room;
        Parts.addIfPresent(objects, flow.flowspec());
        objects.add(new FilterSpec(flow.lsp().senderOf(flow.group())));
        Parts.addIfPresent(objects, flow.label());
        length = RsvpPacket.HEADER_LENGTH + Encodable.totalLength(objects);
    }

    /** Adds a leaf, unless the message would then be too long. The first is always taken, if need be by its name alone. */
    public boolean add(Reached leaf) {
        List<RsvpObject> descriptor = descriptor(leaf);
        unlearned = leaf.recorded();
        if (length + Encodable.totalLength(descriptor) > room) {
            unlearned = List.of();
            if (leaves > 0) {
                return false;
            }
            // RFC 3209 §4.4.3: a recorded route that does not fit is dropped.
            descriptor = descriptor(Reached.of(leaf.destination()));
        }
        objects.addAll(descriptor);
        length += Encodable.totalLength(descriptor);
        leaves++;
        return true;
    }

    public RsvpMessage build() {
        return RsvpMessage.of(MessageType.RESV, objects);
    }

    private List<RsvpObject> descriptor(Reached leaf) {
        compression.learn(unlearned);
        List<RecordedHop> route = leaf.recorded();
        List<RsvpObject> descriptor = new ArrayList<>();
        if (pointToPoint) {
            descriptor.addAll(leaf.attributes());
        }
        if (leaves == 0 && !route.isEmpty()) {
            descriptor.add(new RecordRoute(route));
        }
        if (!pointToPoint) {
            descriptor.add(new S2lSubLsp(leaf.destination()));
            descriptor.addAll(leaf.attributes());
        }
        if (leaves > 0 && !route.isEmpty()) {
            descriptor.add(new SecondaryRecordRoute(Objects.requireNonNullElse(compression.fromBranch(route), route)));
        }
        return descriptor;
    }
}
