package io.espalier.rsvp.engine.snapshot;

import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.engine.message.RecordedRoutes;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.node.Link;
import io.espalier.rsvp.engine.path.Placement;
import io.espalier.rsvp.engine.status.LeafStatus;
import io.espalier.rsvp.engine.status.LspHandle;
import io.espalier.rsvp.engine.status.LspStatus;
import io.espalier.rsvp.engine.status.Protection;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.SubLsp;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.ArrayList;
import java.util.List;

/** LSPs as the operator sees them. */
public final class Snapshots {
    private Snapshots() {}

    public static LspHandle handle(Lsp lsp) {
        return new LspHandle(
                lsp.name(),
                lsp.id().tree(),
                () -> lsp.upstreams().stream()
                        .allMatch(upstream -> upstream.head() == null && upstream.isFullyReserved()),
                () -> of(lsp));
    }

    public static LspStatus of(Lsp lsp) {
        Head head = null;
        List<LspStatus.PreviousHop> previousHops = new ArrayList<>();
        for (Upstream upstream : lsp.upstreams()) {
            Inbound adjacency = upstream.adjacency();
            if (adjacency != null) {
                Link link = adjacency.neighbor().link();
                Inlet inlet = upstream.inlet();
                previousHops.add(new LspStatus.PreviousHop(
                        link == null ? null : link.name(),
                        adjacency.neighbor().address(),
                        inlet == null ? null : inlet.label()));
            } else {
                head = upstream.head();
            }
        }
        long bandwidth = head != null
                ? head.bandwidth()
                : lsp.leaves().stream()
                        .mapToLong(leaf ->
                                Placement.demandOf(leaf.path().attributes()).bandwidth())
                        .findFirst()
                        .orElse(0);
        return new LspStatus(
                lsp.name(),
                lsp.id().tree(),
                lsp.id().number(),
                lsp.id().signalling(),
                head != null ? LspStatus.Role.INGRESS : role(lsp),
                bandwidth,
                lsp.leaves().stream()
                        .filter(SubLsp::isUp)
                        .map(SubLsp::pathMtu)
                        .min(Integer::compare)
                        .orElse(null),
                previousHops,
                lsp.upstreams().stream()
                        .flatMap(upstream -> upstream.feeds().stream())
                        .flatMap(feed -> feed.outlet().copies().stream())
                        .distinct()
                        .toList(),
                head != null
                        ? head.leaves()
                        : lsp.leaves().stream().map(Snapshots::leaf).toList());
    }

    /** The routers from the next hop to a leaf. */
    public static List<LeafStatus.RecordedRouter> recordedRoute(SubLsp subLsp) {
        return RecordedRoutes.stops(subLsp.reached().recorded()).stream()
                .map(stop -> new LeafStatus.RecordedRouter(stop.address(), stop.label(), protection(stop.flags())))
                .toList();
    }

    /** What the flags of a recorded route say. */
    public static Protection protection(int flags) {
        if ((flags & RecordedHop.Address.LOCAL_PROTECTION_IN_USE) != 0) {
            return Protection.IN_USE;
        }
        if ((flags & RecordedHop.Address.LOCAL_PROTECTION_AVAILABLE) == 0) {
            return Protection.NONE;
        }
        return (flags & RecordedHop.Address.NODE_PROTECTION) != 0 ? Protection.NODE : Protection.LINK;
    }

    public static LeafStatus leaf(SubLsp newest) {
        SubLsp subLsp = newest.path().lsp().instances(newest.destination()).stream()
                .filter(SubLsp::isUp)
                .findFirst()
                .orElse(newest);
        LeafStatus.State state = subLsp.error() == null ? LeafStatus.State.PENDING : LeafStatus.State.DOWN;
        return new LeafStatus(
                subLsp.destination(),
                subLsp.isUp() ? LeafStatus.State.UP : state,
                protection(subLsp.protectionFlags()),
                recordedRoute(subLsp),
                SubLsp.failure(subLsp.error()),
                null);
    }

    private static LspStatus.Role role(Lsp lsp) {
        if (lsp.leaves().stream().anyMatch(SubLsp::endsHere)) {
            return lsp.branches().isEmpty() ? LspStatus.Role.LEAF : LspStatus.Role.BUD;
        }
        return lsp.branches().size() > 1 ? LspStatus.Role.BRANCH : LspStatus.Role.TRANSIT;
    }
}
