package io.espalier.te.tree;

import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import io.espalier.te.search.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A tree to be computed. Routers go by their names in the database. Each setter returns this request. */
public final class TreeRequest {
    final String root;
    final List<String> leaves;
    Objective objective = Objective.SHORTEST;
    long bandwidth;
    int priority = TeLink.PRIORITIES - 1;
    Affinities affinities = Affinities.NONE;
    int hopLimit = Problem.ANY_HOPS;
    Set<LinkId> excludedLinks = Set.of();
    Set<String> excludedRouters = Set.of();
    Set<String> unbranching = Set.of();
    Map<LinkId, Long> held = Map.of();
    Map<String, List<LinkId>> kept = Map.of();

    /** A leaf that the database lacks is left out as {@link Obstacle.Disconnected}. */
    public TreeRequest(String root, Collection<String> leaves) {
        this.root = root;
        this.leaves = List.copyOf(new LinkedHashSet<>(leaves));
    }

    public TreeRequest objective(Objective value) {
        objective = value;
        return this;
    }

    /** What each link must have unreserved, at a priority from 0, the highest, to 7. */
    public TreeRequest bandwidth(long bitsPerSecond, int setupPriority) {
        bandwidth = bitsPerSecond;
        priority = Objects.checkIndex(setupPriority, TeLink.PRIORITIES);
        return this;
    }

    public TreeRequest affinities(Affinities value) {
        affinities = value;
        return this;
    }

    /** The most links between the root and any leaf. */
    public TreeRequest hopLimit(int value) {
        hopLimit = value;
        return this;
    }

    public TreeRequest excludeLinks(Collection<LinkId> value) {
        excludedLinks = Set.copyOf(value);
        return this;
    }

    public TreeRequest excludeRouters(Collection<String> value) {
        excludedRouters = Set.copyOf(value);
        return this;
    }

    /** Routers that cannot branch, beyond those of which the database says so. */
    public TreeRequest unbranching(Collection<String> value) {
        unbranching = Set.copyOf(value);
        return this;
    }

    /** The bits a second that this tree has booked on links already, and may use again. */
    public TreeRequest holding(Map<LinkId, Long> value) {
        held = Map.copyOf(value);
        return this;
    }

    /**
     * Makes this a graft: each of these leaves stays on its path from the root, if that is still there and meets the
     * constraints. Of two paths that cannot be in one tree, the earlier stays.
     */
    public TreeRequest keeping(Map<String, List<LinkId>> paths) {
        kept = new LinkedHashMap<>(paths);
        return this;
    }

    /**
     * The same request on the same database always gives the same tree.
     *
     * @throws IllegalArgumentException if the database lacks the root
     */
    public Tree computeOn(TeDatabase database) {
        return new Computation(this, database).run();
    }

    /** Every constraint that the link, or the router at its far end, fails. */
    List<Obstacle> obstaclesOn(TeLink link) {
        List<Obstacle> found = new ArrayList<>(0);
        if (excludedRouters.contains(link.to())) {
            found.add(new Obstacle.ExcludedRouter(link.to()));
        }
        if (!excludedLinks.isEmpty() && excludedLinks.contains(link.id())) {
            found.add(new Obstacle.ExcludedLink(link));
        }
        if (!affinities.allow(link.adminGroups())) {
            found.add(new Obstacle.Affinity(link));
        }
        long unreserved = link.unreserved().get(priority);
        if (unreserved < bandwidth) {
            long own = held.getOrDefault(link.id(), 0L);
            if (unreserved < bandwidth - own) {
                found.add(new Obstacle.Bandwidth(link, unreserved + own));
            }
        }
        return found;
    }
}
