package io.espalier.rsvp.engine.replication;

import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.forwarding.ForwardingTable;
import io.espalier.rsvp.engine.forwarding.LabelSpace;
import io.espalier.rsvp.engine.forwarding.Slot;
import io.espalier.rsvp.engine.host.ForwardingEntry;
import io.espalier.rsvp.engine.host.ForwardingKey;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.tree.Extension;
import io.espalier.rsvp.engine.tree.Feed;
import io.espalier.rsvp.engine.tree.Head;
import io.espalier.rsvp.engine.tree.Inlet;
import io.espalier.rsvp.engine.tree.Lsp;
import io.espalier.rsvp.engine.tree.Outlet;
import io.espalier.rsvp.engine.tree.PathState;
import io.espalier.rsvp.engine.tree.Trees;
import io.espalier.rsvp.engine.tree.Upstream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The data plane's share of each LSP. */
public final class Replication {
    private final Trees trees;
    private final LabelSpace labels;
    private final ForwardingTable table;

    public Replication(Trees trees, LabelSpace labels, ForwardingTable table) {
        this.trees = trees;
        this.labels = labels;
        this.table = table;
    }

    public void derive(Lsp lsp) {
        List<Upstream> upstreams = List.copyOf(lsp.upstreams());
        upstreams.forEach(this::deriveInlet);
        Map<Upstream, Upstream> standIns = new HashMap<>();
        if (upstreams.size() > 1) {
            trees.extensions().forEach(extension -> standIns.putAll(extension.standIns(lsp)));
        }
        // Entries that lose their copies go first, so that no packet is sent twice.
        upstreams.stream().filter(standIns::containsKey).forEach(upstream -> install(upstream, List.of()));
        for (Upstream upstream : upstreams) {
            if (!standIns.containsKey(upstream)) {
                install(
                        upstream,
                        upstreams.stream()
                                .filter(served ->
                                        standIns.getOrDefault(served, served).equals(upstream))
                                .toList());
            }
        }
        upstreams.forEach(upstream -> confirm(upstream, standIns.getOrDefault(upstream, upstream)));
        lsp.dropUnused();
    }

    /** RFC 4875 §6.2: one label for all the sub-LSPs that come from one previous hop. */
    private void deriveInlet(Upstream upstream) {
        Inlet inlet = upstream.inlet();
        if (upstream.adjacency() == null) {
            return;
        }
        if (inlet == null && upstream.isReserved()) {
            open(upstream);
        } else if (inlet != null && !upstream.isReserved()) {
            upstream.setInlet(null);
            if (inlet.slot() != null) {
                inlet.slot().clear();
            }
            labels.release(inlet.label());
        }
    }

    private void open(Upstream upstream) {
        IntUnaryOperator acceptable = null;
        Integer former = null;
        PathState first = upstream.paths().iterator().next();
        for (Extension extension : trees.extensions()) {
            former = former != null ? former : extension.formerLabel(upstream);
            acceptable = acceptable != null ? acceptable : extension.acceptableLabels(first);
        }
        int label = former != null ? former : acceptable == null ? labels.allocate() : labels.allocate(acceptable);
        if (label != LabelSpace.NONE) {
            Inlet inlet = new Inlet(label, table.slot(new ForwardingKey.InLabel(label)));
            for (Extension extension : trees.extensions()) {
                inlet = extension.inlet(upstream, inlet);
            }
            upstream.setInlet(inlet);
            return;
        }
        trees.node().count(Counter.LABELS_EXHAUSTED);
        RsvpError error = acceptable == null ? RsvpError.LABEL_ALLOCATION_FAILURE : RsvpError.BAD_LABEL_SET;
        List.copyOf(upstream.feeds()).forEach(feed -> feed.refuse(error));
    }

    /** @param served the upstreams whose outlets get this one's packets */
    private static void install(Upstream upstream, List<Upstream> served) {
        // Two branches may make the same copy, and then only one's backup may stand in for it.
        Map<Copy, Copy> distinct = new LinkedHashMap<>();
        boolean deliver = false;
        for (Upstream each : served) {
            for (Feed feed : each.feeds()) {
                if (feed.isReserved()) {
                    feed.outlet().copies().forEach(copy -> distinct.putIfAbsent(copy.withBackup(List.of()), copy));
                    deliver |= feed.outlet().delivers();
                }
            }
        }
        List<Copy> copies = List.copyOf(distinct.values());
        Lsp lsp = upstream.lsp();
        Slot slot = slotOf(upstream);
        ForwardingEntry entry = upstream.isReserved() ? new ForwardingEntry(lsp.carried(), copies, deliver) : null;
        lsp.trees().extensions().forEach(extension -> extension.replicated(upstream, entry));
        if (slot != null && entry != null) {
            slot.set(entry, lsp::touch);
        } else if (slot != null) {
            slot.clear();
        }
        Head head = upstream.head();
        if (head != null) {
            head.replicationChanged(copies);
        }
    }

    /** A refusal costs only the outlets that the host does not have yet. */
    private static void confirm(Upstream upstream, Upstream feeder) {
        Slot own = slotOf(upstream);
        Slot carrying = slotOf(feeder);
        for (Feed feed : List.copyOf(upstream.feeds())) {
            if (!feed.isReserved() || feed.isInstalled()) {
                continue;
            }
            if ((own == null || own.installed() != null) && (carrying == null || carries(carrying, feed.outlet()))) {
                feed.markInstalled();
            } else if ((own != null && own.isRefused()) || (carrying != null && carrying.isRefused())) {
                feed.refuse(RsvpError.LABEL_ALLOCATION_FAILURE);
            }
        }
    }

    private static boolean carries(Slot slot, Outlet outlet) {
        ForwardingEntry entry = slot.installed();
        if (entry == null || (outlet.delivers() && !entry.deliver())) {
            return false;
        }
        for (Copy wanted : outlet.copies()) {
            if (!entry.copies().contains(wanted)
                    && entry.copies().stream()
                            .noneMatch(copy -> copy.withBackup(wanted.backup()).equals(wanted))) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Slot slotOf(Upstream upstream) {
        Inlet inlet = upstream.inlet();
        return inlet == null ? null : inlet.slot();
    }
}
