package io.espalier.rsvp.engine.drafts.associated;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.MessageType;
import io.espalier.rsvp.codec.RsvpMessage;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.config.EngineConfig;
import io.espalier.rsvp.engine.drafts.wholetree.Dialect;
import io.espalier.rsvp.engine.drafts.wholetree.Incoming;
import io.espalier.rsvp.engine.drafts.wholetree.Offer;
import io.espalier.rsvp.engine.drafts.wholetree.Request;
import io.espalier.rsvp.engine.ingress.Tunnels;
import io.espalier.rsvp.engine.message.InvalidMessageException;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.Parts;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.PathSubject;
import io.espalier.rsvp.engine.neighbor.Envelope;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.resv.OutgoingResv;
import io.espalier.rsvp.engine.status.Signalling;
import io.espalier.rsvp.engine.tree.PathState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The messages of §5 and §6. */
public final class AssociatedP2p implements Dialect {
    private static final long PATIENCE_NS = Duration.ofSeconds(10).toNanos();
    /** What a Resv leaves free, for ordinary routers to record themselves in. */
    private static final int RESV_MARGIN = 192;

    private final Node node;
    private final Names names;

    public AssociatedP2p(Node node, Tunnels tunnels) {
        this.node = node;
        this.names = new Names(node, tunnels);
    }

    public void configure(EngineConfig config) {
        names.configure(config.tunnels());
    }

    @Override
    public Signalling signalling() {
        return Signalling.ASSOCIATED_P2P;
    }

    @Override
    public @Nullable RsvpMessage recognize(RsvpMessage message) {
        if (!(Parts.find(message.objects(), Session.class) instanceof Session.LspTunnel)) {
            return null;
        }
        boolean associated = message.type() != MessageType.PATH;
        for (RsvpObject object : message.objects()) {
            if (object instanceof UnknownObject unknown && unknown.disposition() == UnknownObject.Disposition.REJECT) {
                return null;
            }
            associated |= Association.isMultipoint(object);
        }
        return associated ? message : null;
    }

    @Override
    public boolean sharesSessions() {
        return true;
    }

    /** §5.2.3: the first Resv goes on at once. */
    @Override
    public boolean mergesAnswers() {
        return false;
    }

    /** §5.1.2: the multipoint association names the LSP. The ingress's resource sharing association names the tunnel. */
    @Override
    public Request request(PathMessage plain, List<RsvpObject> objects) {
        List<Association> associations = Association.among(objects);
        Association lsp = associations.stream()
                .filter(each -> each.type() == Association.MULTIPOINT)
                .findFirst()
                .orElseThrow();
        IpAddress ingress = plain.lsp().requireFamily(lsp.source());
        int id = associations.stream()
                .filter(each -> each.type() == Association.RESOURCE_SHARING
                        && each.source().equals(ingress))
                .findFirst()
                .orElseThrow(() -> new InvalidMessageException("no resource sharing association of the ingress"))
                .id();
        PathAttributes attributes = plain.attributes();
        return new Request(
                new LspId(new Session.P2mp(id, id, ingress), ingress, lsp.id(), Signalling.ASSOCIATED_P2P),
                attributes.with(
                        attributes.adspec(),
                        attributes.others().stream()
                                .filter(object -> !(object instanceof SecondaryExplicitRoute))
                                .toList()),
                Branches.read(plain, objects, node::isPartOf));
    }

    /**
     * The LSP that came goes on towards its leaf, and each other next hop gets a branch LSP (§5.2.2). That lasts for as
     * long as its own leaf does; after that a new one to another leaf replaces it (§5.2.9).
     */
    @Override
    public @Nullable LspId name(LspId tree, @Nullable LspId current, @Nullable LspId incoming, Set<IpAddress> leaves) {
        boolean keepsOwn = current != null && names.isOwn(current) && leaves.contains(current.endPoint());
        if (incoming != null && leaves.contains(incoming.endPoint())) {
            // An ordinary egress knows its traffic by the LSP, so one that ends at the same leaf is left as it is.
            return keepsOwn && requireNonNull(current).endPoint().equals(incoming.endPoint()) ? current : incoming;
        }
        return keepsOwn ? current : names.create(tree.tree(), leaves.iterator().next());
    }

    @Override
    public void closed(LspId name) {
        names.release(name);
    }

    @Override
    public @Nullable RsvpMessage path(Offer offer) {
        List<ExplicitHop> trunk = offer.routes().get(offer.common().lsp().endPoint());
        if (trunk == null) {
            return null;
        }
        Offer sent = names.isOwn(offer.common().lsp()) ? originated(offer) : offer;
        List<RsvpObject> objects = sent.objectsWith(new ExplicitRoute(trunk));
        objects.addAll(Branches.write(trunk, offer.routes().values()));
        return RsvpMessage.of(MessageType.PATH, objects);
    }

    @Override
    public Envelope envelope(LspId name, Neighbor to) {
        return to.link() == null ? to.direct() : new Envelope(name.sender(), name.endPoint(), true);
    }

    @Override
    public long patienceNs(List<RsvpObject> incoming) {
        return PATIENCE_NS;
    }

    @Override
    public RsvpMessage resv(RsvpMessage plain, Incoming to, Map<IpAddress, List<RecordedHop>> leaves) {
        PathState path = requireNonNull(to.path());
        Label label = Parts.require(plain.objects(), Label.class);
        List<RecordedHop> own =
                OutgoingResv.ownHops(path, requireNonNull(path.upstream().adjacency()), label);
        List<RsvpObject> objects = new ArrayList<>(plain.objects());
        objects.addAll(
                Records.write(own, to.name().endPoint(), leaves, to.from().room() - plain.length() - RESV_MARGIN));
        return plain.withObjects(objects);
    }

    @Override
    public Map<IpAddress, List<RecordedHop>> reached(LspId name, List<RsvpObject> objects, Set<IpAddress> asked) {
        return Records.read(name.endPoint(), objects);
    }

    /** §5.2.4: an SERO names each LSP that has failed. */
    @Override
    public void sendError(Incoming to, PathSubject subject, ErrorSpec error) {
        ExplicitHop self = ExplicitHop.strict(node.routerAddress(to.name().family()));
        List<RsvpObject> seros = subject.leaves().stream()
                .<RsvpObject>map(
                        leaf -> new SecondaryExplicitRoute(false, List.of(self, ExplicitHop.loose(leaf.destination()))))
                .toList();
        int most = Math.max(
                1,
                (to.from().room() - to.pathErr(error, List.of()).length())
                        / seros.get(0).length());
        for (int start = 0; start < seros.size(); start += most) {
            to.from().send(to.pathErr(error, seros.subList(start, Math.min(seros.size(), start + most))));
        }
    }

    /** An error without SEROs comes from an ordinary router, and so concerns all that lies beyond it. */
    @Override
    public Predicate<IpAddress> failed(List<RsvpObject> objects) {
        Set<IpAddress> named =
                Branches.tails(objects).stream().map(Branches::leafOf).collect(Collectors.toSet());
        return leaf -> named.isEmpty() || named.contains(leaf);
    }

    /** §5.1.2 and §5.2.2: an LSP that starts here gains associations, and its recorded route starts afresh. */
    private static Offer originated(Offer offer) {
        PathMessage common = offer.common();
        LspId tree = offer.tree();
        List<RsvpObject> others = new ArrayList<>(common.attributes().others());
        if (offer.incoming().isEmpty()) {
            others.add(new Association(Association.MULTIPOINT, tree.number(), tree.sender()).toObject());
            others.add(new Association(
                            Association.RESOURCE_SHARING, (int) tree.tree().id(), tree.sender())
                    .toObject());
        } else {
            int tunnelId = ((Session.LspTunnel) common.lsp().session()).tunnelId();
            others.add(new Association(
                            Association.RESOURCE_SHARING, tunnelId, common.lsp().sender())
                    .toObject());
        }
        List<RecordedHop> recorded = common.recorded();
        PathMessage own = new PathMessage(
                common.lsp(),
                common.group(),
                common.hop(),
                common.timeValues(),
                common.attributes().with(common.attributes().adspec(), others),
                recorded == null ? null : recorded.subList(0, 1),
                List.of());
        return new Offer(tree, own, offer.routes(), offer.incoming(), offer.previous());
    }
}
