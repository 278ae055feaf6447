package io.espalier.rsvp.engine.tree;

import static java.util.Objects.requireNonNull;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Adjacency;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.node.Node;
import io.espalier.rsvp.engine.status.LspEvent;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One LSP at this router: where it comes from, where it goes, and its leaves. */
public final class Lsp {
    private static final int SUB_GROUP_IDS = 0xFFFF;

    private final Trees trees;
    private final LspId id;
    private final String name;
    private final boolean detour;
    private final List<Upstream> upstreams = new ArrayList<>(1);
    private final Map<Adjacency, Branch> branches = new LinkedHashMap<>(2);
    /** The newest instance of each leaf. Older ones, in other sub-groups, hang from it. */
    private final Map<IpAddress, SubLsp> leaves = new LinkedHashMap<>(2);

    private final BitSet ownSubGroups = new BitSet(0);
    private int lastSubGroup;

    boolean onAgenda;

    Lsp(Trees trees, LspId id, String name, boolean detour) {
        this.trees = trees;
        this.id = id;
        this.name = name;
        this.detour = detour;
        this.lastSubGroup = trees.subGroupOffset();
    }

    public Trees trees() {
        return trees;
    }

    public Node node() {
        return trees.node();
    }

    public LspId id() {
        return id;
    }

    public String name() {
        return name;
    }

    /** Whether it is the one-to-one backup of another LSP. */
    public boolean isDetour() {
        return detour;
    }

    /** The tunnel whose packets it carries. */
    public TreeId carried() {
        return (detour ? id.withSender(id.ingress()) : id).tree();
    }

    /** The oldest first. */
    public List<Upstream> upstreams() {
        return upstreams;
    }

    public Collection<Branch> branches() {
        return branches.values();
    }

    public @Nullable Branch branch(Adjacency adjacency) {
        return branches.get(adjacency);
    }

    /** The newest instance of each leaf. */
    public Collection<SubLsp> leaves() {
        return leaves.values();
    }

    /** The instances of a leaf, the newest first. */
    public List<SubLsp> instances(IpAddress destination) {
        List<SubLsp> instances = new ArrayList<>(1);
        for (SubLsp subLsp = leaves.get(destination); subLsp != null; subLsp = subLsp.older) {
            instances.add(subLsp);
        }
        return instances;
    }

    /** A copy of the list of all its Path state. */
    public List<PathState> paths() {
        return upstreams.stream().flatMap(upstream -> upstream.paths().stream()).toList();
    }

    public @Nullable Upstream findUpstream(Inbound adjacency) {
        for (Upstream upstream : upstreams) {
            if (adjacency.equals(upstream.adjacency())) {
                return upstream;
            }
        }
        return null;
    }

    public Upstream upstream(Inbound adjacency) {
        Upstream known = findUpstream(adjacency);
        return known != null ? known : add(new Upstream(this, adjacency, null));
    }

    public Upstream startAt(Head head) {
        return add(new Upstream(this, null, head));
    }

    /** A sub-group with this router as its originator; null if all are in use. */
    public @Nullable SubGroup newSubGroup() {
        int free = ownSubGroups.nextClearBit(lastSubGroup + 1);
        free = free <= SUB_GROUP_IDS ? free : ownSubGroups.nextClearBit(1);
        if (free > SUB_GROUP_IDS) {
            return null;
        }
        lastSubGroup = free;
        ownSubGroups.set(free);
        return new SubGroup(node().routerAddress(id.family()), free);
    }

    /** Takes a particular sub-group of this router's for a branch, if it is free or is taken so on other branches. */
    public boolean takeSubGroup(SubGroup own, Branch branch) {
        boolean free = branch.outPath(own) == null && (!ownSubGroups.get(own.id()) || isSentAs(own));
        ownSubGroups.set(own.id());
        return free;
    }

    /** Has the labels and forwarding entries derived again. */
    public void touch() {
        trees.note(this);
    }

    /** Removes what came over an adjacency that is down, and has what went over one placed again. */
    public void dropLostAdjacencies() {
        for (Upstream upstream : upstreams) {
            Inbound adjacency = upstream.adjacency();
            if (adjacency != null && !adjacency.isUp()) {
                for (PathState path : List.copyOf(upstream.paths())) {
                    if (adjacency.equals(path.previous())
                            && trees.extensions().stream().noneMatch(extension -> extension.outlivesHop(path))) {
                        path.lapse(LspEvent.Kind.LEAF_DOWN);
                    }
                }
                touch();
            }
        }
        for (Branch branch : List.copyOf(branches.values())) {
            if (!branch.adjacency().isUp()) {
                trees.extensions().forEach(extension -> extension.branchLost(branch));
                for (SubLsp subLsp : branch.subLsps()) {
                    subLsp.place(null, null, null);
                    subLsp.placeAfresh();
                }
            }
        }
    }

    /** Forgets the branches and upstreams that nothing uses, and the LSP itself with the last of them. */
    public void dropUnused() {
        for (Branch branch : branches.values().stream().filter(Branch::isUnused).toList()) {
            branches.remove(branch.adjacency());
            trees.extensions().forEach(extension -> extension.branchRemoved(branch));
        }
        for (Upstream upstream : upstreams.stream().filter(Upstream::isUnused).toList()) {
            upstreams.remove(upstream);
            trees.extensions().forEach(extension -> extension.upstreamRemoved(upstream));
        }
        if (upstreams.isEmpty()) {
            trees.remove(this);
        }
    }

    /** An error that this router has found. */
    public ErrorSpec error(RsvpError error) {
        return new ErrorSpec(node().routerAddress(id.family()), 0, error);
    }

    public void report(LspEvent.Kind kind, @Nullable IpAddress leaf, @Nullable ErrorSpec error) {
        node().report(new LspEvent(kind, name, id.tree(), id.number(), leaf, SubLsp.failure(error)));
    }

    /** The branch over an adjacency, made if there is none. It goes again if no sub-LSP takes it. */
    public Branch branchOver(Adjacency adjacency) {
        Branch known = branches.get(adjacency);
        if (known != null) {
            return known;
        }
        Branch branch = new Branch(this, adjacency);
        branches.put(adjacency, branch);
        trees.extensions().forEach(extension -> extension.branchAdded(branch));
        touch();
        return branch;
    }

    /** Gives back what {@link #newSubGroup} gave. */
    public void release(SubGroup own) {
        if (own.id() > 0 && !isSentAs(own)) {
            ownSubGroups.clear(own.id());
        }
    }

    void index(SubLsp subLsp) {
        subLsp.older = leaves.put(subLsp.destination(), subLsp);
    }

    void unindex(SubLsp subLsp) {
        SubLsp newer = requireNonNull(leaves.get(subLsp.destination()));
        if (newer.equals(subLsp)) {
            leaves.compute(subLsp.destination(), (destination, newest) -> subLsp.older);
            return;
        }
        while (!subLsp.equals(newer.older)) {
            newer = requireNonNull(newer.older);
        }
        newer.older = subLsp.older;
    }

    private boolean isSentAs(SubGroup own) {
        for (Branch branch : branches.values()) {
            OutPath outPath = branch.outPath(own);
            if (outPath != null && outPath.isReoriginated()) {
                return true;
            }
        }
        return false;
    }

    private Upstream add(Upstream upstream) {
        upstreams.add(upstream);
        touch();
        return upstream;
    }
}
