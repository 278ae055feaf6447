package io.espalier.topology;

import io.espalier.config.yaml.Place;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What a file says of one node or link. Letter case, '-' and '_' make no difference to an attribute's name. */
final class Attributes {
    /** A value, with its name and place as the file has them. */
    record Value(String name, String text, Place place) {
        /** The message of the parser's {@link IllegalArgumentException} becomes the cause. */
        <T> T as(Function<String, T> parser) {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw place.error(name + ": " + e.getMessage());
            }
        }
    }

    private final Place place;
    private final Map<String, Value> values = new HashMap<>();

    Attributes(Place place) {
        this.place = place;
    }

    Place place() {
        return place;
    }

    /** Returns whether the attribute is new. An empty value is no value. */
    boolean put(String name, String text, Place at) {
        return text.isBlank() || values.put(key(name), new Value(name, text.strip(), at)) == null;
    }

    /** The first of these attributes that is there. */
    Optional<Value> first(String... names) {
        for (String name : names) {
            Value value = values.get(key(name));
            if (value != null) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }
}
