package io.espalier.te.tree;

import io.espalier.te.database.LinkId;
import io.espalier.te.database.TeDatabase;
import io.espalier.te.database.TeLink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The part of a tree that is settled: at first the paths that a graft keeps, and in the end all of it. */
final class Trunk {
    private final TreeRequest request;
    private final TeDatabase database;
    private final Map<String, TeLink> linkInto = new LinkedHashMap<>();
    /** The routers that make a copy, for a link or as a leaf. */
    private final Set<String> copying = new HashSet<>();

    private final Set<String> leaves = new HashSet<>();

    Trunk(TreeRequest request, TeDatabase database) {
        this.request = request;
        this.database = database;
        leaves.add(request.root);
        Set<String> wanted = Set.copyOf(request.leaves);
        request.kept.forEach((leaf, path) -> {
            if (wanted.contains(leaf)) {
                resolve(leaf, path).ifPresent(links -> add(leaf, links));
            }
        });
    }

    Map<String, TeLink> linkInto() {
        return linkInto;
    }

    boolean reaches(String leaf) {
        return leaves.contains(leaf);
    }

    boolean holds(TeLink link) {
        return link.equals(linkInto.get(link.to()));
    }

    /** Whether adding the link would not make two branches meet. */
    boolean admits(TeLink link) {
        return holds(link) || !(linkInto.containsKey(link.to()) || link.to().equals(request.root));
    }

    boolean canBranch(String router) {
        return database.nodes().get(database.indexOf(router)).canBranch() && !request.unbranching.contains(router);
    }

    /** Whether the router makes the one copy that it can. */
    boolean isFull(String router) {
        return copying.contains(router) && !canBranch(router);
    }

    /** Adds a leaf, with links of which the first starts on the trunk. */
    void add(String leaf, Collection<TeLink> path) {
        for (TeLink link : path) {
            linkInto.put(link.to(), link);
            copying.add(link.from());
        }
        leaves.add(leaf);
        copying.add(leaf);
    }

    private Optional<List<TeLink>> resolve(String leaf, List<LinkId> path) {
        List<TeLink> links = new ArrayList<>();
        Set<String> passed = new HashSet<>();
        String at = request.root;
        for (LinkId id : path) {
            TeLink link = database.linksFrom(at).stream()
                    .filter(each -> each.id().equals(id))
                    .findFirst()
                    .orElse(null);
            if (link == null || !passed.add(link.to()) || !fits(link)) {
                return Optional.empty();
            }
            links.add(link);
            at = link.to();
        }
        return at.equals(leaf) && !isFull(leaf) && path.size() <= request.hopLimit
                ? Optional.of(links)
                : Optional.empty();
    }

    /** Whether a new path may use the link. */
    boolean fits(TeLink link) {
        return holds(link)
                || (admits(link)
                        && !isFull(link.from())
                        && request.obstaclesOn(link).isEmpty());
    }
}
