package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.PathAttributes;
import io.espalier.rsvp.engine.message.PathMessage;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.message.S2l;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.path.PathReceiver;
import io.espalier.rsvp.engine.restart.Binding;
import io.espalier.rsvp.engine.restart.Recovery;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.tree.Arrival;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes backups in, and merges them with the LSPs that they protect (RFC 4090 §7). Any router may be asked to. */
public final class MergePoint implements Extension {
    private final Trees trees;
    private final PathReceiver paths;
    private final Followers followers;
    private final Recovery recovery;

    public MergePoint(Trees trees, PathReceiver paths, Followers followers, Recovery recovery) {
        this.trees = trees;
        this.paths = paths;
        this.followers = followers;
        this.recovery = recovery;
    }

    /**
     * The LSP that a Path stands in for, if it has come through a bypass; null if it has not. Only the session and the
     * LSP ID count (RFC 4875 §15.1).
     */
    public @Nullable LspId protectedBy(PathMessage message, Link arrivedOn) {
        boolean overLink = !message.hop().interfaceId().isEmpty()
                || (arrivedOn.reaches(message.hop().address())
                        && arrivedOn.config().unnumbered() == null);
        if (overLink || message.attributes().find(Detour.class) != null) {
            return null;
        }
        for (Lsp lsp : trees.kin(message.lsp())) {
            if (mayBackUp(message, lsp.id()) && isProtected(lsp) && isNamedAlike(lsp, message.attributes())) {
                return lsp.id();
            }
        }
        Binding binding = formerBinding(message);
        return binding != null ? binding.lsp() : orphanedBy(message);
    }

    /** A backup has another sender, unless it comes from an ingress that has only one address. */
    private static boolean mayBackUp(PathMessage message, LspId lsp) {
        return !lsp.sender().equals(message.lsp().sender())
                || (message.hop().address().equals(lsp.sender())
                        && !message.attributes().asksForProtection());
    }

    /**
     * The LSP of a backup that has come when nothing else of that LSP is here. Its sender is not the ingress, and yet is
     * the previous hop in mid-route, or the previous hop is the ingress. Leaves know their tree by the ingress.
     */
    private static @Nullable LspId orphanedBy(PathMessage message) {
        LspId named = message.lsp();
        IpAddress hop = message.hop().address();
        boolean midRoute = message.recorded() != null && message.recorded().size() > 1;
        boolean orphan = named.isStandard()
                && !named.sender().equals(named.ingress())
                && !message.attributes().asksForProtection()
                && (hop.equals(named.ingress()) || (midRoute && hop.equals(named.sender())));
        return orphan && named.ingress().family() == named.family() ? named.withSender(named.ingress()) : null;
    }

    /** A backup's packets bear the protected LSP's label, so its Path takes the place of that one's. */
    public void backup(LspId protectedId, Inbound from, PathMessage message, @Nullable MessageId id) {
        Lsp lsp = trees.find(protectedId);
        Binding binding = formerBinding(message);
        PathState model = lsp == null ? null : modelFor(lsp, from, message);
        Inbound owner =
                model != null ? model.upstream().adjacency() : binding != null ? recovery.previousHop(binding) : null;
        PathAttributes attributes = message.attributes();
        if (model != null) {
            SessionAttribute session = model.attributes().sessionAttribute();
            attributes = attributes.protectedAs(
                    session == null ? 0 : session.flags(), model.attributes().find(FastReroute.class));
        } else if (binding != null) {
            attributes = attributes.protectedAs(binding.sessionFlags(), binding.request());
        }
        // Leaves keep the routes that they came with, which differ only in how they name this router.
        List<S2l> leaves = message.leaves().stream()
                .map(leaf -> {
                    SubLsp known = model == null ? null : instanceIn(model.upstream(), leaf.destination(), null);
                    return known == null ? leaf : known.descriptor();
                })
                .toList();
        paths.path(
                owner != null ? owner : from,
                new Arrival(from, message.lsp()),
                message.recast(protectedId, attributes, leaves),
                id);
    }

    /**
     * Takes in a detour that has its protected LSP's sender (RFC 4090 §6.1.2), and tells whether the Path was one. It is
     * an LSP of its own (RFC 4875 §15.2), and goes on under the address of its point of local repair.
     */
    public boolean pathSpecificDetour(Inbound from, PathMessage message, @Nullable MessageId id) {
        Detour detour = message.attributes().find(Detour.class);
        LspId lsp = message.lsp();
        if (detour == null) {
            return false;
        }
        IpAddress repairer = detour.pairs().get(0).pointOfLocalRepair();
        boolean hasProtectedSender = lsp.sender().equals(lsp.ingress())
                || trees.kin(lsp).stream().anyMatch(kin -> kin.id().equals(lsp) && !kin.isDetour());
        boolean isOwnSender = repairer.equals(lsp.sender());
        if (!hasProtectedSender || repairer.family() != lsp.family() || (isOwnSender && trees.find(lsp) == null)) {
            return false;
        }
        LspId own = lsp.withSender(isOwnSender ? message.hop().address() : repairer);
        paths.path(from, new Arrival(from, lsp), message.recast(own, message.attributes(), message.leaves()), id);
        return true;
    }

    @Override
    public Step steer(SubLsp subLsp, Step step) {
        PathState path = subLsp.path();
        if (path.arrival() != null && subLsp.outlet() == null) {
            // A leaf that comes in another sub-group than before goes on as it did.
            SubLsp older = instanceIn(path.upstream(), subLsp.destination(), subLsp);
            if (older != null
                    && older.step() instanceof Step.Forward taken
                    && taken.adjacency().isUp()) {
                return taken;
            }
        }
        SubLsp leader = step instanceof Step.Follow ? null : leaderOf(subLsp, step);
        if (leader != null) {
            return followers.follow(subLsp, leader);
        }
        return step instanceof Step.Forward onward && hasMergedInto(path.upstream(), onward.adjacency())
                ? new Step.Wait()
                : step;
    }

    /** A detour's leaf that went on by itself would get a second copy from that branch, once it is reached there. */
    private static boolean hasMergedInto(Upstream upstream, Adjacency adjacency) {
        return upstream.lsp().isDetour()
                && upstream.feeds().stream()
                        .anyMatch(feed -> feed.outlet() instanceof Outlet.Joined joined
                                && joined.other() instanceof Branch branch
                                && branch.adjacency().equals(adjacency));
    }

    /** RFC 4090 §7.2. */
    @Override
    public boolean outlivesHop(PathState path) {
        return path.attributes().asksForProtection();
    }

    @Override
    public void derived(PathState path) {
        if (!path.attributes().asksForProtection()) {
            return;
        }
        for (SubLsp subLsp : SubLsp.among(path.subLsps(), SubLsp::isUp)) {
            if (path.arrival() != null) {
                dropOlderInstances(subLsp);
            }
            // A detour that got here before the LSP that it protects has gone on, and can now end.
            for (Lsp kin : trees.kin(path.lsp().id())) {
                for (SubLsp other : kin.isDetour() ? kin.instances(subLsp.destination()) : List.<SubLsp>of()) {
                    if (other.leader() == null
                            && !other.needsPlacing()
                            && other.refusal() == null
                            && leaderOf(other, new Step.Wait()) != null) {
                        other.review();
                    }
                }
            }
        }
    }

    /** The protected sub-LSP in which a detour's sub-LSP ends here, if there is one. */
    private @Nullable SubLsp leaderOf(SubLsp subLsp, Step step) {
        PathState path = subLsp.path();
        List<Lsp> related = trees.kin(path.lsp().id());
        if (related.size() < 2
                || path.upstream().adjacency() == null
                || path.attributes().asksForProtection()) {
            return null;
        }
        Detour detour = path.attributes().find(Detour.class);
        for (Lsp kin : related) {
            for (SubLsp leader : kin.instances(subLsp.destination())) {
                if (leader.isReserved()
                        && leader.path().attributes().asksForProtection()
                        && (detour != null
                                ? isBeyond(detour, leader)
                                : isNamedAlike(kin, path.attributes()) && step.equals(leader.step()))) {
                    return leader;
                }
            }
        }
        return null;
    }

    /**
     * Whether a sub-LSP here has passed what a detour avoids. The recorded routes tell: the way so far has the point of
     * local repair, or the way ahead has neither of the two. A way ahead that runs on a backup proves nothing.
     */
    private static boolean isBeyond(Detour detour, SubLsp leader) {
        List<RecordedHop> behind = Objects.requireNonNullElse(leader.path().recorded(), List.of());
        List<RecordedHop> ahead = leader.reached().recorded();
        List<RecordedRoutes.Stop> stops = RecordedRoutes.stops(ahead);
        boolean aheadTells = leader.path().upstream().head() == null
                && !stops.isEmpty()
                && leader.leader() == null
                && !RecordedRoutes.showsRepair(ahead);
        return leader.endsHere()
                || detour.pairs().stream().allMatch(pair -> {
                    IpAddress repairer = pair.pointOfLocalRepair();
                    return behind.stream().anyMatch(hop -> repairer.equals(RecordedRoutes.addressOf(hop)))
                            ? stops.stream().noneMatch(stop -> stop.has(pair.avoided()))
                            : aheadTells
                                    && !leader.path().lsp().node().isLocal(repairer)
                                    && stops.stream().noneMatch(stop -> stop.has(pair.avoided()) || stop.has(repairer));
                });
    }

    private static void dropOlderInstances(SubLsp subLsp) {
        for (SubLsp other : subLsp.path().lsp().instances(subLsp.destination())) {
            if (other.path().arrival() == null
                    && other.path().upstream().equals(subLsp.path().upstream())) {
                other.path().prune(other::equals, LspEvent.Kind.LEAF_PRUNED);
            }
        }
    }

    /** The Path state whose label a backup's packets bear. */
    private static @Nullable PathState modelFor(Lsp lsp, Inbound from, PathMessage message) {
        PathState best = null;
        for (S2l leaf : message.leaves()) {
            for (SubLsp instance : lsp.instances(leaf.destination())) {
                PathState path = instance.path();
                if (from.equals(path.previous()) || path.group().equals(message.group())) {
                    return path;
                }
                best = best == null || path.upstream().isCutOff() ? path : best;
            }
        }
        return best != null
                ? best
                : lsp.paths().stream()
                        .filter(path -> from.equals(path.previous()))
                        .findFirst()
                        .orElse(null);
    }

    private static @Nullable SubLsp instanceIn(Upstream upstream, IpAddress leaf, @Nullable SubLsp but) {
        return upstream.lsp().instances(leaf).stream()
                .filter(each -> !each.equals(but) && each.path().upstream().equals(upstream))
                .findFirst()
                .orElse(null);
    }

    private @Nullable Binding formerBinding(PathMessage backup) {
        return recovery.bindingsOfKin(backup.lsp()).stream()
                .filter(binding -> binding.isProtected() && mayBackUp(backup, binding.lsp()))
                .findFirst()
                .orElse(null);
    }

    private static boolean isProtected(Lsp lsp) {
        return !lsp.leaves().isEmpty()
                && lsp.leaves().iterator().next().path().attributes().asksForProtection();
    }

    /** Two ingresses that leave their Extended Tunnel IDs at zero may happen on the same session and LSP ID. */
    private static boolean isNamedAlike(Lsp lsp, PathAttributes attributes) {
        SessionAttribute session = attributes.sessionAttribute();
        return session == null || session.name().text().equals(lsp.name());
    }
}
