package io.espalier.rsvp.engine.tree;

import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.engine.message.LspId;
import io.espalier.rsvp.engine.message.SubGroup;
import io.espalier.rsvp.engine.neighbor.Inbound;
import io.espalier.rsvp.engine.neighbor.Neighbor;
import io.espalier.rsvp.engine.node.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the state that a neighbour's message is about. */
public final class Lookup {
    private final Trees trees;

    public Lookup(Trees trees) {
        this.trees = trees;
    }

    /** The Path state that came from this neighbour. */
    public @Nullable PathState path(LspId id, SubGroup group, Neighbor from) {
        for (PathState path : paths(id, group)) {
            Inbound adjacency = path.previous();
            if (adjacency != null && adjacency.neighbor().equals(from)) {
                return path;
            }
        }
        return null;
    }

    /** The Path state of a sub-group, from any upstream. */
    public List<PathState> paths(LspId id, SubGroup group) {
        List<PathState> paths = new ArrayList<>(1);
        for (Lsp lsp : trees.kin(id)) {
            for (Upstream upstream : lsp.upstreams()) {
                PathState path = upstream.path(group);
                if (path != null && path.signalledAs().equals(id)) {
                    paths.add(path);
                }
            }
        }
        return paths;
    }

    /** The Path messages of a sub-group, on any branch. */
    public List<OutPath> outPaths(LspId id, SubGroup group) {
        List<OutPath> outPaths = new ArrayList<>(1);
        for (Lsp lsp : trees.kin(id)) {
            for (Branch branch : lsp.branches()) {
                OutPath outPath = branch.outPath(group);
                if (outPath != null && branch.signalledAs().equals(id)) {
                    outPaths.add(outPath);
                }
            }
        }
        return outPaths;
    }

    /**
     * The Path message that a neighbour answers. A router may answer from another address than the one it was reached
     * by, and is then known by the handle that it returns, or by being the only candidate on its link.
     *
     * @param hop the RSVP_HOP of the answer, if it has one
     */
    public @Nullable OutPath outPath(LspId id, SubGroup group, Neighbor from, @Nullable RsvpHop hop) {
        return answered(outPaths(id, group), outPath -> outPath.branch().neighbor(), from, hop);
    }

    /** The same, among any messages that each went to one neighbour. */
    public static <T> @Nullable T answered(
            List<T> sent, Function<T, Neighbor> to, Neighbor from, @Nullable RsvpHop hop) {
        for (T message : sent) {
            if (to.apply(message).equals(from)) {
                return message;
            }
        }
        List<T> candidates = new ArrayList<>(sent);
        Link link = from.link();
        boolean onLink = link != null && link.reaches(from.address());
        candidates.removeIf(message -> {
            Neighbor next = to.apply(message);
            Link over = next.link();
            boolean anotherOnLan = onLink && over != null && over.reaches(next.address());
            boolean byHandle = hop != null && hop.logicalInterfaceHandle() == next.handle();
            // The far end of a bypass or a segment may be a neighbour too, and answer over their link.
            return over == null
                    ? onLink && !byHandle && !next.address().equals(from.address())
                    : !over.equals(link) || (anotherOnLan && !byHandle);
        });
        if (candidates.size() > 1 && hop != null) {
            candidates.removeIf(message -> to.apply(message).handle() != hop.logicalInterfaceHandle());
        }
        return candidates.size() == 1 ? candidates.get(0) : null;
    }
}
