package io.espalier.config.yaml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds a document out of pieces of another. The pieces keep their places, so a complaint names the line to mend. */
public final class YamlValues {
    private static final String UNNAMED = "the configuration";

    private YamlValues() {}

    public static YamlValue scalar(Place place, Object value) {
        return new YamlValue(UNNAMED, place, place, new YamlValue.Scalar(value.toString()));
    }

    public static YamlValue list(Place place, List<YamlValue> items) {
        return new YamlValue(UNNAMED, place, place, new YamlValue.Items(List.copyOf(items)));
    }

    public static YamlValue mapping(Place place, Map<String, YamlValue> entries) {
        Map<String, YamlValue> named = new LinkedHashMap<>();
        entries.forEach((key, value) -> named.put(key, named(key, value)));
        return new YamlValue(UNNAMED, place, place, new YamlValue.Entries(named));
    }

    /** A list that stands where the original did. */
    public static YamlValue listFor(YamlValue original, List<YamlValue> items) {
        return list(original.place(), items).renamed(UNNAMED, original.keyPlace());
    }

    /** A mapping that stands where the original did. */
    public static YamlValue mappingFor(YamlValue original, Map<String, YamlValue> entries) {
        return mapping(original.place(), entries).renamed(UNNAMED, original.keyPlace());
    }

    private static YamlValue named(String key, YamlValue value) {
        YamlValue withNamedItems = value.isList()
                ? list(
                        value.place(),
                        value.list().stream().map(item -> named(key, item)).toList())
                : value;
        return withNamedItems.renamed(key, value.keyPlace());
    }
}
