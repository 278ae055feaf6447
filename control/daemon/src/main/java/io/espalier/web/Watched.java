package io.espalier.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.espalier.api.Query;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A router to show.
 *
 * @param name what to call it in place of its router ID
 * @param api gets a resource, such as {@code /lsp}
 */
public record Watched(@Nullable String name, Function<String, JsonNode> api) {
    /** Those that lack a leaf, and then the others: up to the limit of each kind. */
    List<JsonNode> lsps(int limit) {
        Query query = new Query("/lsp").with("limit", limit);
        return Stream.of(query.with("down", true), query)
                .flatMap(each -> get(each).valueStream())
                .distinct()
                .toList();
    }

    JsonNode get(Query query) {
        return api.apply(query.target());
    }

    JsonNode get(String resource) {
        return api.apply(resource);
    }
}
