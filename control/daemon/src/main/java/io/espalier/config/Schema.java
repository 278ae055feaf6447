package io.espalier.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** The JSON Schema of a configuration, for editors. */
public final class Schema {
    private Schema() {}

    public static JsonNode json() throws IOException {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new CoreSchema())
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .build();
        try (InputStream in = requireNonNull(Schema.class.getResourceAsStream("schema.yaml"))) {
            ObjectNode schema = new JsonMapper().valueToTree(new Load(settings).loadFromInputStream(in));
            complete(schema);
            return schema;
        }
    }

    /** Adds what the file would otherwise say at every level. */
    private static void complete(ObjectNode schema) {
        if (!schema.has("type") && (schema.has("properties") || schema.has("items"))) {
            schema.putArray("type")
                    .add(schema.has("items") ? "array" : "object")
                    .add("null");
        }
        if (schema.has("properties")) {
            schema.put("additionalProperties", false);
            schema.path("properties").forEach(property -> complete((ObjectNode) property));
        }
        if (schema.path("items") instanceof ObjectNode items) {
            complete(items);
        }
    }
}
