package io.espalier.rsvp.engine.reroute;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.neighbor.LinkAdjacency;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.path.PathErrors;
import io.espalier.rsvp.engine.routing.Step;
import io.espalier.rsvp.engine.tree.Branch;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.SubLsp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The sub-LSPs that run on backups. While an LSP has any, no other leaf of it may take the failed hop, even once that is
 * mended: the merge point would get each packet twice under one label. Such a leaf joins the others on a bypass that leads
 * to the next hop, and otherwise waits for the LSP to be replaced.
 */
final class Repairs {
    private static final int IN_USE = RecordedHop.Address.LOCAL_PROTECTION_IN_USE;

    private final Node node;
    private final Map<SubLsp, CoverNote> covers = new HashMap<>();
    private final Map<FailedHop, Set<SubLsp>> byHop = new HashMap<>();
    private final Set<SubLsp> unannounced = new HashSet<>();

    private record FailedHop(Lsp lsp, IpAddress nextHop) {}

    Repairs(Node node) {
        this.node = node;
    }

    /** Notes a sub-LSP that is going on a backup, and will be {@link #announce announced} once it has an answer. */
    void begin(SubLsp subLsp, CoverNote cover) {
        forget(subLsp);
        covers.put(subLsp, cover);
        byHop.computeIfAbsent(new FailedHop(subLsp.path().lsp(), cover.nextHop()), hop -> new LinkedHashSet<>())
                .add(subLsp);
        unannounced.add(subLsp);
    }

    /** Flags the sub-LSP's recorded route, and writes the repair down for the next control process. */
    void announce(SubLsp subLsp) {
        CoverNote cover = covers.get(subLsp);
        if (unannounced.remove(subLsp) && cover != null) {
            subLsp.setProtectionFlags(cover.flags() | IN_USE);
            node.notes().write(CoverNote.key(subLsp), cover.inUse(cover.route()).toNote());
        }
    }

    /** Announces the sub-LSPs of a Path that have been answered, tells the ingress (RFC 4090 §6.5.1), and gives them. */
    List<SubLsp> announceAnswered(PathState path) {
        if (unannounced.isEmpty()) {
            return List.of();
        }
        List<SubLsp> answered = SubLsp.among(
                path.subLsps(), subLsp -> subLsp.isReserved() && unannounced.contains(subLsp) && isOnBackup(subLsp));
        if (!answered.isEmpty()) {
            answered.forEach(this::announce);
            PathErrors.advise(path, answered, RsvpError.LOCALLY_REPAIRED);
        }
        return answered;
    }

    void forget(SubLsp subLsp) {
        CoverNote cover = covers.remove(subLsp);
        if (cover != null) {
            unannounced.remove(subLsp);
            byHop.computeIfPresent(
                    new FailedHop(subLsp.path().lsp(), cover.nextHop()),
                    (hop, all) -> all.remove(subLsp) && all.isEmpty() ? null : all);
        }
    }

    /** Whether others go round the hop by the other kind of bypass. A link's bypass feeds the routers after the next too. */
    boolean clashesWith(SubLsp subLsp, CoverNote cover) {
        CoverNote other = covers.get(fellow(subLsp, cover.nextHop()));
        return other != null
                && other.mergePoint() != null
                && cover.mergePoint() != null
                && other.has(RecordedHop.Address.NODE_PROTECTION) != cover.has(RecordedHop.Address.NODE_PROTECTION);
    }

    /** Keeps a sub-LSP that has no outlet yet off a hop round which its LSP runs. */
    Step steer(SubLsp subLsp, Step step) {
        if (byHop.isEmpty() || subLsp.outlet() instanceof Branch) {
            return step;
        }
        List<ExplicitHop> ahead = step instanceof Step.Forward forward ? forward.route() : ahead(subLsp);
        IpAddress nextHop = nextHop(step, ahead);
        SubLsp fellow = nextHop == null ? null : fellow(subLsp, nextHop);
        CoverNote cover = covers.get(fellow);
        if (fellow == null || cover == null) {
            return step;
        }
        if (!(fellow.step() instanceof Step.Forward taken) || cover.has(RecordedHop.Address.NODE_PROTECTION)) {
            return step instanceof Step.Refuse ? step : new Step.Refuse(RsvpError.NO_ROUTE);
        }
        List<ExplicitHop> route = new ArrayList<>(cover.route().subList(0, 1));
        route.addAll(ahead.subList(ahead.get(0).loose() ? 0 : 1, ahead.size()));
        begin(subLsp, cover.inUse(route));
        return new Step.Forward(taken.adjacency(), List.copyOf(route), null);
    }

    /** The neighbour that a step leads to, or that it would have led to had the link been up. */
    private static @Nullable IpAddress nextHop(Step step, List<ExplicitHop> ahead) {
        if (step instanceof Step.Forward forward && forward.adjacency() instanceof LinkAdjacency over) {
            return over.neighbor().address();
        }
        return step instanceof Step.Refuse
                        && !ahead.isEmpty()
                        && ahead.get(0) instanceof ExplicitHop.Prefix named
                        && !named.loose()
                ? named.address()
                : null;
    }

    private List<ExplicitHop> ahead(SubLsp subLsp) {
        return Objects.requireNonNullElse(subLsp.route(), List.<ExplicitHop>of()).stream()
                .dropWhile(node::isPartOf)
                .toList();
    }

    private @Nullable SubLsp fellow(SubLsp subLsp, IpAddress nextHop) {
        return byHop.getOrDefault(new FailedHop(subLsp.path().lsp(), nextHop), Set.of()).stream()
                .filter(other -> !other.equals(subLsp) && (isOnBackup(other) || other.step() instanceof Step.Wait))
                .findFirst()
                .orElse(null);
    }

    private static boolean isOnBackup(SubLsp subLsp) {
        return subLsp.step() instanceof Step.Follow
                || (subLsp.step() instanceof Step.Forward forward && forward.adjacency() instanceof BypassTunnel);
    }
}
