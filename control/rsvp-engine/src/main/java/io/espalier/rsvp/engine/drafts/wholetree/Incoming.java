package io.espalier.rsvp.engine.drafts.wholetree;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.Echoes;
import io.espalier.rsvp.engine.message.Flow;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.message.ResvBuilder;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.HeardState;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.neighbor.Transmission;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Lookup;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Path that a previous hop refreshes, and the Resv that answers it. */
public final class Incoming extends HeardState {
    private final Subtree subtree;
    private final LspId name;
    private final Link link;
    private final Neighbor from;
    private PathMessage message;
    private List<RsvpObject> objects = List.of();
    private Set<IpAddress> listed = Set.of();
    private @Nullable Transmission resv;

    Incoming(Subtree subtree, LspId name, Link link, Neighbor from, PathMessage message) {
        super(from);
        this.subtree = subtree;
        this.name = name;
        this.link = link;
        this.from = from;
        this.message = message;
    }

    public LspId name() {
        return name;
    }

    public Neighbor from() {
        return from;
    }

    /** The Path in the terms of the tree state. */
    public PathMessage message() {
        return message;
    }

    /** The Path as it came. */
    public List<RsvpObject> objects() {
        return objects;
    }

    /** The state that it shares with the same neighbour's other Paths for the tree. */
    public @Nullable PathState path() {
        return new Lookup(subtree.trees()).path(message.lsp(), message.group(), from);
    }

    /** A PathErr for it, with further objects after the error. */
    public RsvpMessage pathErr(ErrorSpec error, List<RsvpObject> more) {
        List<RsvpObject> head = new ArrayList<>(List.of(name.session(), error));
        head.addAll(more);
        PathAttributes attributes = message.attributes();
        return new PathSubject(name, SubGroup.NONE, attributes.tspec(), attributes.adspec(), List.of())
                .after(MessageType.PATH_ERR, head, List.of(), from.room())
                .get(0);
    }

    @Override
    public void refreshed() {
        super.refreshed();
        PathState path = path();
        if (path != null) {
            requireNonNull(path.heard()).refreshed();
        }
    }

    @Override
    protected void timedOut() {
        subtree.timedOut(this);
    }

    Subtree subtree() {
        return subtree;
    }

    Link link() {
        return link;
    }

    void hear(PathMessage newMessage, List<RsvpObject> newObjects, @Nullable MessageId id) {
        // A whole Path that is no ordinary refresh shows that its sender lacks an answer.
        if (resv != null && (id != null || isEarly())) {
            resv.repeat();
        }
        message = newMessage;
        objects = newObjects;
        heard(newMessage.timeValues(), id);
    }

    /** Derives the Resv. While it is held back it loses leaves, but gains none. */
    void answer(PathState path, Dialect dialect, boolean heldBack) {
        Set<IpAddress> asked = message.leaves().stream().map(S2l::destination).collect(Collectors.toSet());
        List<SubLsp> up = SubLsp.among(
                path.subLsps(asked::contains),
                subLsp -> subLsp.isUp() && (!heldBack || listed.contains(subLsp.destination())));
        Map<IpAddress, List<RecordedHop>> routes = new LinkedHashMap<>();
        for (SubLsp subLsp : up) {
            routes.put(subLsp.destination(), subLsp.reached().recorded());
            if (subLsp.endsHere()) {
                subLsp.announce(true, LspEvent.Kind.LEAF_UP);
            }
        }
        listed = routes.keySet();
        if (!up.isEmpty()) {
            RsvpMessage answer = dialect.resv(plainResv(path, up), this, routes);
            if (resv == null) {
                resv = from.advertise(from.direct(), answer);
            } else {
                resv.update(from.direct(), answer);
            }
        } else if (resv != null) {
            resv.tear(Echoes.tear(resv.message(), List.of()));
            resv = null;
        }
    }

    void close() {
        end();
        if (resv != null) {
            resv.cancel();
        }
    }

    private RsvpMessage plainResv(PathState path, List<SubLsp> up) {
        List<RsvpObject> head = new ArrayList<>();
        head.add(name.session());
        head.add(requireNonNull(path.upstream().adjacency()).hop(message.hop().logicalInterfaceHandle()));
        head.add(from.node().timeValues());
        List<RsvpObject> extras = new ArrayList<>();
        subtree.trees().extensions().forEach(extension -> extension.addResvObjects(path, up, extras));
        Parts.addIfPresent(head, Parts.find(extras, AdminStatus.class));
        up.stream()
                .flatMap(subLsp -> Stream.ofNullable(subLsp.resv()))
                .distinct()
                .flatMap(state -> Parts.passedOn(state.others(), Set.of(PolicyData.class)).stream())
                .distinct()
                .forEach(head::add);
        PathAttributes attributes = path.attributes();
        head.add(attributes.style());
        int mtu = up.stream().mapToInt(SubLsp::pathMtu).min().orElseThrow();
        Flowspec flowspec =
                Flowspec.controlledLoad(attributes.tspec().tokenBucket().withMaximumPacketSize(mtu));
        Label label = new Label(
                requireNonNull(path.upstream().inlet()).label(),
                attributes.labelRequest() instanceof LabelRequest.Generalized);
        return new ResvBuilder(head, new Flow(name, SubGroup.NONE, flowspec, label, List.of()), from.room()).build();
    }
}
