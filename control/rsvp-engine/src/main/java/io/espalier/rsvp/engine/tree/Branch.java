package io.espalier.rsvp.engine.tree;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.admission.Claim;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.status.Copy;
import io.espalier.rsvp.engine.status.Counter;
import io.espalier.rsvp.engine.status.LspEvent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One next hop of an LSP, with the Path messages that go to it and the labels that it has given. */
public final class Branch implements Outlet, Claim.Holder {
    private final Lsp lsp;
    private final Adjacency adjacency;
    private final Map<SubGroup, OutPath> outPaths = new LinkedHashMap<>(2);
    /** Usually one. A router that is both leaf and transit may ask for one copy popped and one swapped. */
    private final Map<Integer, Integer> resvsByLabel = new TreeMap<>();

    private IpAddress answeredFrom;
    private Map<Integer, List<Copy>> backupsByLabel = Map.of();

    Branch(Lsp lsp, Adjacency adjacency) {
        this.lsp = lsp;
        this.adjacency = adjacency;
        this.answeredFrom = adjacency.neighbor().address();
    }

    public Lsp lsp() {
        return lsp;
    }

    public Adjacency adjacency() {
        return adjacency;
    }

    public Neighbor neighbor() {
        return adjacency.neighbor();
    }

    public @Nullable OutPath outPath(SubGroup group) {
        return outPaths.get(group);
    }

    /** A copy of the list of the sub-LSPs that take it. */
    public List<SubLsp> subLsps() {
        List<SubLsp> subLsps = new ArrayList<>();
        for (Upstream upstream : lsp.upstreams()) {
            Feed feed = upstream.feed(this);
            if (feed != null) {
                subLsps.addAll(feed.members());
            }
        }
        return subLsps;
    }

    @Override
    public List<Copy> copies() {
        List<Copy> copies = new ArrayList<>(1);
        for (int label : resvsByLabel.keySet()) {
            for (Copy copy : adjacency.copies(answeredFrom, label)) {
                copies.add(copy.withBackup(backupsByLabel.getOrDefault(label, List.of())));
            }
        }
        return copies;
    }

    /** Says what to send, for each of its labels, while the next hop is down. */
    public void protectWith(Map<Integer, List<Copy>> backups) {
        if (!backups.equals(backupsByLabel)) {
            backupsByLabel = backups;
            lsp.touch();
        }
    }

    /** The LSP as the messages on this branch name it. */
    public LspId signalledAs() {
        IpAddress sender = adjacency.backupSender(lsp.id().sender());
        return sender == null ? lsp.id() : lsp.id().withSender(sender);
    }

    public Collection<OutPath> outPaths() {
        return outPaths.values();
    }

    /**
     * The next hop has replaced a label, as it does after a restart. All sub-groups move at once, since a copy under
     * each label could double the traffic; each is then asked to confirm.
     */
    public void relabel(int from, int to) {
        for (OutPath outPath : outPaths.values()) {
            for (ResvState resv : outPath.resvs()) {
                if (resv.label() == from) {
                    resv.setLabel(to);
                    resv.doubt();
                }
            }
        }
    }

    public void answeredFrom(IpAddress address) {
        if (!address.equals(answeredFrom)) {
            answeredFrom = address;
            lsp.touch();
        }
    }

    @Override
    public void preempted() {
        lsp.node().count(Counter.PREEMPTIONS);
        lsp.report(LspEvent.Kind.PREEMPTED, null, lsp.error(RsvpError.PREEMPTED));
        subLsps().forEach(subLsp -> subLsp.refuse(RsvpError.PREEMPTED));
    }

    boolean isUnused() {
        return outPaths.isEmpty() && lsp.upstreams().stream().allMatch(upstream -> upstream.feed(this) == null);
    }

    void add(OutPath outPath) {
        outPaths.put(outPath.group(), outPath);
    }

    void remove(OutPath outPath) {
        outPaths.remove(outPath.group());
        if (outPaths.isEmpty()) {
            lsp.touch();
        }
    }

    void countLabel(int label, int change) {
        int before = resvsByLabel.size();
        resvsByLabel.merge(label, change, (old, added) -> old + added == 0 ? null : old + added);
        if (resvsByLabel.size() != before) {
            lsp.touch();
        }
    }
}
