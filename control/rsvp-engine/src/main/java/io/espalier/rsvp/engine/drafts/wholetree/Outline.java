package io.espalier.rsvp.engine.drafts.wholetree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Routes that share their beginnings, as a tree in depth-first order. Branches keep the order of their first routes.
 *
 * @param <H> a hop
 */
public final class Outline<H> {
    private final Map<H, Outline<H>> children = new LinkedHashMap<>(2);
    private boolean ends;

    private Outline() {}

    /**
     * One hop of the tree.
     *
     * @param way the hops up to and including it
     * @param ends whether a route ends here
     */
    public record Entry<H>(List<H> way, boolean ends) {
        public H hop() {
            return way.get(way.size() - 1);
        }
    }

    public static <H> List<Entry<H>> of(Collection<List<H>> routes) {
        Outline<H> root = new Outline<>();
        for (List<H> route : routes) {
            Outline<H> at = root;
            for (H hop : route) {
                at = at.children.computeIfAbsent(hop, key -> new Outline<>());
            }
            at.ends = true;
        }
        List<Entry<H>> entries = new ArrayList<>();
        root.list(new ArrayList<>(), entries);
        return entries;
    }

    private void list(List<H> way, List<Entry<H>> entries) {
        children.forEach((hop, child) -> {
            way.add(hop);
            entries.add(new Entry<>(List.copyOf(way), child.ends));
            child.list(way, entries);
            way.remove(way.size() - 1);
        });
    }
}
