package io.espalier.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** A resource with its parameters. */
public record Query(String target) {
    /** One more parameter, unless its value is null or false. */
    public Query with(String name, @Nullable Object value) {
        if (value == null || (value instanceof Boolean on && !on)) {
            return this;
        }
        String separator = target.contains("?") ? "&" : "?";
        return new Query(target + separator + name + "=" + URLEncoder.encode(value.toString(), UTF_8));
    }
}
