package io.espalier.computation;

import io.espalier.address.IpAddress;
import io.espalier.config.TreeGoals;
import io.espalier.config.TunnelConfig;
import io.espalier.rsvp.engine.config.Hop;
import io.espalier.rsvp.engine.config.Leaf;
import io.espalier.rsvp.engine.config.Tunnel;
import io.espalier.te.database.LinkId;
import io.espalier.te.tree.Objective;
import io.espalier.te.tree.Obstacle;
import io.espalier.te.tree.Tree;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that the computation of one tunnel needs to know of it. Any thread may run it.
 *
 * @param paths those that its computed leaves have now
 * @param sound the leaves that are up on those paths
 * @param booked the bits a second that it holds along routes
 */
record TreeTask(
        TunnelConfig config,
        Map<IpAddress, List<IpAddress>> paths,
        Set<IpAddress> sound,
        Set<Setback> setbacks,
        Map<List<IpAddress>, Long> booked) {

    /**
     * Each computed leaf is in one of the two maps.
     *
     * @param costBefore that of the tree that moves as few leaves as it can
     */
    record Outcome(
            Map<IpAddress, List<IpAddress>> paths, Map<IpAddress, String> obstacles, long costBefore, long cost) {}

    /** Finds paths for the leaves that have none, or a broken one, and moves no other. */
    Outcome mend(Vantage vantage) {
        return run(vantage, search -> search.mended);
    }

    /** The same, unless a tree computed afresh reaches more leaves, or is better by so many percent. */
    Outcome improve(Vantage vantage, int gain) {
        return run(vantage, search -> search.improved(gain));
    }

    private Outcome run(Vantage vantage, Function<Search, Tree> choice) {
        return vantage.in(config.tunnel().leaves().get(0).to().family())
                .map(network -> new Search(vantage, network))
                .map(search -> search.outcome(choice.apply(search)))
                .orElseGet(() -> {
                    String why = "the TE database does not hold this router, " + vantage.routerId();
                    return new Outcome(Map.of(), computed().collect(Collectors.toMap(leaf -> leaf, leaf -> why)), 0, 0);
                });
    }

    private Stream<IpAddress> computed() {
        return config.tunnel().leaves().stream()
                .filter(leaf -> leaf.path().isEmpty())
                .map(Leaf::to);
    }

    static List<IpAddress> strictStart(Leaf leaf) {
        return leaf.path().stream()
                .takeWhile(hop -> !(hop instanceof Hop.Address address && address.loose()))
                .map(hop -> hop instanceof Hop.Address address ? address.address() : ((Hop.Unnumbered) hop).routerId())
                .toList();
    }

    private final class Search {
        private final Vantage vantage;
        private final Addressing network;
        private final TreeGoals goals = config.goals();
        /** The routes that are not the computation's to choose, and that the others must not meet again. */
        private final Map<String, List<LinkId>> fixed;

        private final Map<String, List<LinkId>> present;
        private final Set<String> ends;
        private final Setback.Places troubled = Setback.Places.none();
        private final Tree mended;

        Search(Vantage vantage, Addressing network) {
            this.vantage = vantage;
            this.network = network;
            Stream<List<IpAddress>> stranded = computed()
                    .filter(leaf -> sound.contains(leaf) && network.router(leaf).isEmpty())
                    .map(leaf -> paths.getOrDefault(leaf, List.of()));
            fixed = network.byLastRouter(
                    Stream.concat(config.tunnel().leaves().stream().map(TreeTask::strictStart), stranded)
                            .toList());
            ends = new LinkedHashSet<>(fixed.keySet());
            present = new LinkedHashMap<>(fixed);
            setbacks.forEach(setback -> setback.blame(network, troubled));
            computed()
                    .sorted(Comparator.comparing(leaf -> !sound.contains(leaf)))
                    .forEach(this::take);
            mended = aroundTrouble(present, booked);
        }

        Tree improved(int gain) {
            // In the Fixed Filter style a new LSP cannot use the bandwidth of the old.
            boolean shares = !config.tunnel().options().contains(Tunnel.Option.FIXED_FILTER);
            Tree fresh = aroundTrouble(fixed, shares ? booked : Map.of());
            if (!mended.unreached().keySet().containsAll(fresh.unreached().keySet())) {
                return mended;
            }
            boolean better = goals.objective() == Objective.MIN_COST
                    ? gains(mended.cost(), fresh.cost(), gain)
                    : fresh.score(Objective.SHORTEST) < mended.score(Objective.SHORTEST)
                            && mended.leaves().stream()
                                    .anyMatch(leaf -> gains(mended.distanceTo(leaf), fresh.distanceTo(leaf), gain));
            return better || fresh.leaves().size() > mended.leaves().size() ? fresh : mended;
        }

        Outcome outcome(Tree tree) {
            Map<IpAddress, List<IpAddress>> found = new HashMap<>();
            Map<IpAddress, String> obstacles = new HashMap<>();
            computed().forEach(leaf -> {
                String router = network.router(leaf).orElse(null);
                List<Obstacle> blocking =
                        router == null ? null : tree.unreached().get(router);
                if (router == null) {
                    obstacles.put(leaf, "not in the TE database");
                } else if (blocking != null) {
                    obstacles.put(leaf, Obstacles.describe(blocking));
                } else {
                    found.put(leaf, network.hops(tree.pathTo(router)));
                }
            });
            return new Outcome(found, obstacles, mended.cost(), tree.cost());
        }

        private void take(IpAddress leaf) {
            network.router(leaf).ifPresent(router -> {
                List<LinkId> links = network.links(paths.getOrDefault(leaf, List.of()));
                ends.add(router);
                present.putIfAbsent(router, links);
                if (sound.contains(leaf)) {
                    // What works for one leaf is not given up for another's error.
                    links.forEach(link -> {
                        troubled.links().remove(link);
                        troubled.routers().remove(link.to());
                    });
                }
            });
        }

        /** A leaf that has no way round the trouble tries the way through it again. */
        private Tree aroundTrouble(Map<String, List<LinkId>> kept, Map<List<IpAddress>, Long> held) {
            Tree clear = compute(kept, held, troubled);
            if (clear.unreached().isEmpty() || setbacks.isEmpty()) {
                return clear;
            }
            Map<String, List<LinkId>> settled = clear.paths();
            kept.forEach(settled::putIfAbsent);
            return compute(settled, held, Setback.Places.none());
        }

        private Tree compute(Map<String, List<LinkId>> kept, Map<List<IpAddress>, Long> held, Setback.Places avoided) {
            return network.request(ends, config.tunnel().constraints(), held)
                    .objective(goals.objective())
                    .hopLimit(goals.hopLimit())
                    .excludeLinks(union(network.linksToAvoid(goals.excludedLinks()), avoided.links()))
                    .excludeRouters(union(network.routers(goals.excludedRouters()), avoided.routers()))
                    .unbranching(union(network.routers(vantage.cannotBranch()), avoided.unbranching()))
                    .keeping(kept)
                    .computeOn(network.database());
        }
    }

    private static boolean gains(long before, long after, int percent) {
        return after < before && (before - after) * 100.0 >= (double) before * percent;
    }

    private static <T> List<T> union(Set<T> one, Set<T> other) {
        return Stream.concat(one.stream(), other.stream()).toList();
    }
}
