package io.espalier.rsvp.engine.path;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.config.Constraints;
import io.espalier.rsvp.engine.config.RsvpInterface;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathBuilder;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The Path messages that one incoming Path gives rise to on one branch, but for their leaves. */
public final class OutgoingPath {
    /** Some routers ignore a Path without a SESSION_ATTRIBUTE. This one means the same as none. */
    private static final SessionAttribute NO_WISHES = new SessionAttribute(Constraints.LOWEST_PRIORITY, 0, 0, "");

    private final PathState path;
    private final Adjacency adjacency;
    private final Node node;
    private final LspId signalledAs;

    public OutgoingPath(PathState path, Branch branch) {
        this.path = path;
        this.adjacency = branch.adjacency();
        this.signalledAs = branch.signalledAs();
        this.node = path.lsp().node();
    }

    static boolean add(PathBuilder builder, SubLsp subLsp) {
        return builder.add(subLsp.destination(), ((Step.Forward) requireNonNull(subLsp.step())).route());
    }

    /** @param recording false leaves out the recorded route */
    PathBuilder builder(SubGroup group, boolean recording) {
        return new PathBuilder(
                common(group, recording), adjacency.neighbor().room() - PathBuilder.RECOVERY_LABEL_LENGTH);
    }

    /** The message without its leaves. */
    public PathMessage common(SubGroup group, boolean recording) {
        Neighbor neighbor = adjacency.neighbor();
        return new PathMessage(
                signalledAs,
                group,
                adjacency.hop(neighbor.handle()),
                node.timeValues(),
                attributes(group),
                recording ? recorded() : null,
                List.of());
    }

    /** A builder that holds all these leaves; null if they do not fit in one message. */
    @Nullable
    PathBuilder holding(SubGroup group, List<SubLsp> subLsps) {
        if (adjacency.isSingleLeaf() && subLsps.size() > 1) {
            return null;
        }
        PathBuilder builder = builder(group, true);
        for (SubLsp subLsp : subLsps) {
            if (!add(builder, subLsp)) {
                return null;
            }
        }
        return builder;
    }

    /** A Path goes from its sender to its first leaf, unless it is directed to the far end of a segment. */
    Envelope envelope(IpAddress firstLeaf) {
        return adjacency.neighbor().link() == null
                ? adjacency.neighbor().direct()
                : node.shared(new Envelope(path.lsp().id().sender(), firstLeaf, true));
    }

    private PathAttributes attributes(SubGroup group) {
        PathAttributes incoming = adjacency.backupSender(path.lsp().id().sender()) == null
                ? path.attributes()
                : path.attributes().unprotected();
        List<RsvpObject> others = incoming.others();
        for (Extension extension : path.lsp().trees().extensions()) {
            others = extension.pathObjects(path, group, others);
        }
        long capacity = adjacency.pool().capacity();
        Adspec adspec = Objects.requireNonNullElseGet(incoming.adspec(), () -> Adspec.initial(adjacency.mtu()))
                .across(adjacency.mtu(), capacity == RsvpInterface.UNLIMITED ? Float.POSITIVE_INFINITY : capacity / 8f);
        return new PathAttributes(
                incoming.labelRequest(),
                Objects.requireNonNullElse(incoming.sessionAttribute(), NO_WISHES),
                incoming.tspec(),
                adspec,
                others);
    }

    private @Nullable List<RecordedHop> recorded() {
        List<RecordedHop> incoming = path.recorded();
        if (incoming == null) {
            return null;
        }
        List<RecordedHop> hops = new ArrayList<>(incoming.size() + 1);
        hops.add(adjacency.recorded());
        hops.addAll(incoming);
        return hops;
    }
}
