package io.espalier.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.text.Failure;
import io.espalier.text.PlainText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that the page shows at one moment.
 *
 * @param timeMs on a clock that never goes back, for the page to reckon rates by
 * @param more whether there are trees besides these
 */
record Forest(long timeMs, List<String> routers, List<String> problems, List<Drawn> trees, boolean more) {
    static final int MOST_TREES = 12;

    /** @param key the same at the next moment */
    record Drawn(String key, String name, String ingress, long bandwidth, long up, int leaves, int drawn, Node root) {}

    private record Seen(Sighting at, JsonNode lsp) {
        String key() {
            return Stream.of("ingress", "p2mp-id", "tunnel-id", "lsp-id")
                    .map(key -> lsp.path(key).asText())
                    .collect(Collectors.joining(" "));
        }

        /** The ingress sees the whole tree. Failing that, the router that sees most of it does. */
        Seen better(Seen other) {
            return other.rank() > rank() ? other : this;
        }

        long up() {
            return lsp.path("leaves").valueStream().filter(Tree::isUp).count();
        }

        int leaves() {
            return lsp.path("leaves").size();
        }

        private int rank() {
            return lsp.path("role").asText().equals("ingress") ? Integer.MAX_VALUE : leaves();
        }
    }

    /** @param only the name of the trees to show, or empty for the first ones; those that lack a leaf come first */
    static Forest of(List<Watched> watched, String only) {
        List<Sighting> routers = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        Map<String, Seen> lsps = new LinkedHashMap<>();
        for (Watched router : watched) {
            try {
                Sighting sighting = new Sighting(router, only, MOST_TREES + 1);
                routers.add(sighting);
                sighting.lsps().stream()
                        .map(lsp -> new Seen(sighting, lsp))
                        .forEach(seen -> lsps.merge(seen.key(), seen, Seen::better));
            } catch (Failure e) {
                problems.add((router.name() == null ? "" : router.name() + ": ") + e.getMessage());
            }
        }
        List<Drawn> trees = lsps.values().stream()
                .sorted(Comparator.comparing(seen -> seen.up() == seen.leaves()))
                .limit(MOST_TREES)
                .map(seen -> draw(seen, routers))
                .toList();
        return new Forest(
                System.nanoTime() / 1_000_000,
                routers.stream().map(Sighting::name).toList(),
                problems,
                trees,
                lsps.size() > MOST_TREES);
    }

    private static Drawn draw(Seen seen, List<Sighting> routers) {
        return new Drawn(
                seen.key(),
                PlainText.of(seen.lsp().path("name").asText()),
                seen.lsp().path("ingress").asText(),
                seen.lsp().path("bandwidth").asLong(),
                seen.up(),
                seen.leaves(),
                Math.min(seen.leaves(), Tree.MOST_LEAVES),
                Tree.of(seen.lsp(), seen.at(), routers));
    }
}
