package io.espalier.config.yaml;

import static io.espalier.text.PlainText.quoted;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A mapping with a fixed set of keys. Any other key is refused, with the nearest known one as a suggestion. */
public final class YamlMapping {
    private final YamlValue value;
    private final Map<String, YamlValue> entries;

    YamlMapping(YamlValue value, List<String> keys) {
        this.value = value;
        this.entries = value.entries();
        entries.forEach((key, entry) -> {
            if (!keys.contains(key)) {
                throw entry.keyPlace().error("unknown key " + quoted(key) + "; " + Suggestion.among(keys, key));
            }
        });
    }

    public Place place() {
        return value.place();
    }

    public BadInputException error(String cause) {
        return value.error(cause);
    }

    public boolean has(String key) {
        return entries.containsKey(key);
    }

    public YamlValue required(String key) {
        return optional(key).orElseThrow(() -> value.error("'" + key + "' is missing"));
    }

    public Optional<YamlValue> optional(String key) {
        return Optional.ofNullable(entries.get(key));
    }

    /** The key's value as the reader gives it, or the default if the key is left out. */
    public <T> T get(String key, Function<YamlValue, T> reader, T otherwise) {
        return optional(key).map(reader).orElse(otherwise);
    }

    /** The items under the key, or none if it is left out. */
    public List<YamlValue> list(String key) {
        return get(key, YamlValue::list, List.of());
    }

    /** The mapping under the key, which is empty if the key is left out. */
    public YamlMapping section(String key, String... keys) {
        return optional(key)
                .orElseGet(() -> new YamlValue(key, place(), place(), new YamlValue.Nothing()))
                .mapping(keys);
    }
}
