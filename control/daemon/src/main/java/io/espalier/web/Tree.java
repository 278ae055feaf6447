package io.espalier.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays one LSP out from the routes that its leaves have recorded, with what each watched router has sent. */
final class Tree {
    static final int MOST_LEAVES = 200;

    private static final int IMPLICIT_NULL = 3;

    private final JsonNode lsp;
    private final List<Sighting> routers;

    /** A router on the way, as a leaf recorded it. */
    private static final class Stop {
        final String address;
        final JsonNode label;
        final Map<String, Stop> next = new LinkedHashMap<>();
        final List<JsonNode> failed = new ArrayList<>();
        boolean leaf;
        boolean afterRepair;

        Stop(String address, JsonNode label) {
            this.address = address;
            this.label = label;
        }

        Stop toward(String to, JsonNode inLabel) {
            return next.computeIfAbsent(to + " " + inLabel, unused -> new Stop(to, inLabel));
        }

        Stream<Stop> all() {
            return Stream.concat(Stream.of(this), next.values().stream().flatMap(Stop::all));
        }
    }

    private Tree(JsonNode lsp, List<Sighting> routers) {
        this.lsp = lsp;
        this.routers = routers;
    }

    /** @param top the router whose view of the LSP this is */
    static Node of(JsonNode lsp, Sighting top, List<Sighting> routers) {
        Tree tree = new Tree(lsp, routers);
        return tree.node(tree.stops(top), null);
    }

    static boolean isUp(JsonNode leaf) {
        return leaf.path("state").asText().equals("up");
    }

    private Stop stops(Sighting top) {
        Stop root = new Stop(top.id(), lsp.path("in-label"));
        List<JsonNode> leaves = lsp.path("leaves")
                .valueStream()
                .sorted(Comparator.comparing(Tree::isUp))
                .limit(MOST_LEAVES)
                .toList();
        leaves.stream().filter(Tree::isUp).forEach(leaf -> grow(root, leaf, top));
        for (JsonNode leaf : leaves) {
            if (!isUp(leaf)) {
                String reporter = nameOf(leaf.at("/error/reporter").asText());
                root.all()
                        .filter(stop -> nameOf(stop.address).equals(reporter))
                        .findFirst()
                        .orElse(root)
                        .failed
                        .add(leaf);
            }
        }
        return root;
    }

    private static void grow(Stop root, JsonNode leaf, Sighting top) {
        Stop stop = root;
        boolean repaired = isRepairing(leaf);
        for (JsonNode hop : leaf.path("route")) {
            stop = stop.toward(hop.path("address").asText(), hop.path("label"));
            stop.afterRepair |= repaired;
            // RFC 4090 §4.4: the flag is on the router that has made the repair.
            repaired = isRepairing(hop);
        }
        String to = leaf.path("to").asText();
        (leaf.path("route").isEmpty() && !top.has(to) ? root.toward(to, leaf.path("none")) : stop).leaf = true;
    }

    private static boolean isRepairing(JsonNode router) {
        return router.path("protection").asText().equals("in-use");
    }

    private Node node(Stop stop, @Nullable Stop before) {
        Optional<JsonNode> branch = before == null ? Optional.empty() : branch(before, stop);
        List<Node> children = new ArrayList<>();
        stop.next.values().forEach(next -> children.add(node(next, stop)));
        stop.failed.forEach(leaf -> children.add(failed(leaf)));
        return new Node(
                nameOf(stop.address),
                owner(stop.address).map(Sighting::id).orElse(stop.address),
                stop.leaf ? "up" : "transit",
                stop.label.isInt() ? stop.label.asInt() : null,
                branch.map(found -> found.path("bytes").asLong()).orElse(null),
                stop.afterRepair,
                null,
                children);
    }

    private Node failed(JsonNode leaf) {
        String to = leaf.path("to").asText();
        String error = leaf.hasNonNull("error")
                ? leaf.at("/error/text").asText() + ", says "
                        + nameOf(leaf.at("/error/reporter").asText())
                : "no answer has come yet";
        return new Node(nameOf(to), to, leaf.path("state").asText(), null, null, false, error, List.of());
    }

    /** A branch is known by the label that its next hop gave and, if two gave the same, by the next hop. */
    private Optional<JsonNode> branch(Stop from, Stop to) {
        List<JsonNode> candidates = owner(from.address).stream()
                .flatMap(router -> router.entries(lsp.path("name").asText()).stream())
                .filter(entry -> entry.path("in-label").equals(from.label)
                        && Stream.of("ingress", "p2mp-id", "tunnel-id")
                                .allMatch(key -> entry.path(key).equals(lsp.path(key))))
                .flatMap(entry -> entry.path("branches").valueStream())
                .filter(branch -> branch.hasNonNull("next-hop") && innermostLabel(branch) == to.label.asInt(-1))
                .toList();
        return candidates.stream()
                .filter(branch -> candidates.size() == 1
                        || nameOf(branch.path("next-hop").asText()).equals(nameOf(to.address)))
                .findFirst();
    }

    private static int innermostLabel(JsonNode branch) {
        JsonNode labels = branch.path("labels");
        return labels.path(labels.size() - 1).asInt(IMPLICIT_NULL);
    }

    private String nameOf(String address) {
        return owner(address).map(Sighting::name).orElse(address);
    }

    private Optional<Sighting> owner(String address) {
        return routers.stream().filter(router -> router.has(address)).findFirst();
    }
}
