package io.espalier.listeners;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.config.Receive;
import io.espalier.rsvp.engine.status.TreeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Which trees the listeners call for. The work for one group does not depend on the number of other groups or trees. */
final class Demand {
    /** A group that has listeners on an interface. */
    record Heard(String port, IpAddress group) {}

    private record Range(String port, IpPrefix groups) {}

    private final BiConsumer<TreeId, Boolean> wish;
    private final Map<Range, List<TreeId>> trees = new HashMap<>();
    private final Set<Integer> prefixLengths = new HashSet<>();
    private final Map<TreeId, Integer> reasons = new HashMap<>();

    /** @param wish told whether a tree is wanted, at least whenever that changes */
    Demand(BiConsumer<TreeId, Boolean> wish) {
        this.wish = wish;
    }

    void configure(Map<TreeId, Receive> receive, List<Heard> heard) {
        Set<TreeId> before = Set.copyOf(reasons.keySet());
        trees.clear();
        prefixLengths.clear();
        reasons.clear();
        receive.forEach((tree, entry) -> {
            for (IpPrefix groups : entry.joinFor()) {
                prefixLengths.add(groups.length());
                entry.interfaces()
                        .forEach(port -> trees.computeIfAbsent(new Range(port, groups), range -> new ArrayList<>())
                                .add(tree));
            }
        });
        heard.forEach(this::add);
        before.stream().filter(tree -> !reasons.containsKey(tree)).forEach(tree -> wish.accept(tree, false));
    }

    void add(Heard heard) {
        for (TreeId tree : treesFor(heard)) {
            if (reasons.merge(tree, 1, Integer::sum) == 1) {
                wish.accept(tree, true);
            }
        }
    }

    void remove(Heard heard) {
        for (TreeId tree : treesFor(heard)) {
            if (reasons.computeIfPresent(tree, (key, count) -> count == 1 ? null : count - 1) == null) {
                wish.accept(tree, false);
            }
        }
    }

    private List<TreeId> treesFor(Heard heard) {
        return prefixLengths.stream()
                .filter(length -> length <= heard.group().family().bits())
                .map(length -> new Range(heard.port(), new IpPrefix(heard.group(), length).network()))
                .flatMap(range -> trees.getOrDefault(range, List.of()).stream())
                .toList();
    }
}
