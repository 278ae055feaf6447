package io.espalier.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Query;
import io.espalier.config.yaml.BadInputException;
import io.espalier.text.Failure;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One look at one router. */
final class Sighting {
    private final Watched router;
    private final String id;
    private final Set<String> addresses = new HashSet<>();
    private final List<JsonNode> lsps;
    private final Map<String, List<JsonNode>> entries = new HashMap<>();

    /** @param only the name of the trees to look at, or empty for the first ones */
    Sighting(Watched router, String only, int limit) {
        this.router = router;
        id = router.get("/status").path("router-id").asText();
        addresses.add(id);
        router.get("/interfaces")
                .forEach(port -> port.path("addresses")
                        .forEach(prefix -> addresses.add(prefix.asText().split("/", 2)[0])));
        lsps = only.isEmpty()
                ? router.lsps(limit)
                : list(new Query("/lsp").with("name", only).with("limit", limit));
    }

    String id() {
        return id;
    }

    String name() {
        return router.name() != null ? router.name() : id;
    }

    boolean has(String address) {
        return addresses.contains(address);
    }

    List<JsonNode> lsps() {
        return lsps;
    }

    /** The forwarding entries of the trees that have this name. */
    List<JsonNode> entries(String name) {
        return entries.computeIfAbsent(
                name, unused -> list(new Query("/forwarding").with("name", name).with("limit", Forest.MOST_TREES)));
    }

    private List<JsonNode> list(Query query) {
        try {
            return router.get(query).valueStream().toList();
        } catch (BadInputException | Failure goneSince) {
            return List.of();
        }
    }
}
